//! Reads a zip archive in place. Its names are only ever shown, and never used as paths.

use std::io::{self, Read, SeekFrom};
use std::sync::Mutex;

use flate2::read::DeflateDecoder;
use rawzip::{CompressionMethod, ReaderAt, ZipArchive, ZipArchiveEntryWayfinder, ZipLocator};

use crate::format::Document;
use crate::platform::Stream;
use crate::words::figure;

/// It reads on from "an archive that" or "a file that".
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ArchiveError {
    #[error("is cut short or damaged")]
    Damaged,
    #[error("is encrypted")]
    Encrypted,
    #[error("is packed by a method other than zip's usual one, deflate")]
    Method,
    #[error("is not a zip; unpack it to mark what it holds")]
    NotZip,
    #[error("is nested too deep: the limit is {0} archives, one inside another")]
    TooDeep(usize),
    #[error("is too large when unpacked: the limit is {} MiB", .0 >> 20)]
    TooLarge(u64),
    #[error("holds too many files: the limit is {}", figure(*.0 as u64))]
    TooMany(usize),
}

pub(super) struct Archive(ZipArchive<Shared>);

/// A file in an archive.
pub(super) struct Entry {
    /// Its folders and then its name.
    pub(super) parts: Vec<String>,
    /// What the archive claims that it unpacks to.
    pub(super) bytes: u64,
    pub(super) is_link: bool,
    is_encrypted: bool,
    method: CompressionMethod,
    place: ZipArchiveEntryWayfinder,
}

/// Lets several threads read one stream.
struct Shared(Mutex<Box<dyn Stream>>);

impl ReaderAt for Shared {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let mut stream = self.0.lock().expect("reading does not panic");
        stream.seek(SeekFrom::Start(offset))?;
        stream.read(buffer)
    }
}

fn damaged<E>(_: E) -> ArchiveError {
    ArchiveError::Damaged
}

impl Archive {
    /// With its files in the order of their paths, of which there may be `most`.
    pub(super) fn open(
        mut stream: Box<dyn Stream>,
        most: usize,
    ) -> Result<(Self, Vec<Entry>), ArchiveError> {
        let length = stream.seek(SeekFrom::End(0)).map_err(damaged)?;
        let mut buffer = vec![0; rawzip::RECOMMENDED_BUFFER_SIZE];
        let zip = ZipLocator::new()
            .locate_in_reader(Shared(Mutex::new(stream)), &mut buffer, length)
            .map_err(damaged)?;
        let mut entries = Vec::new();
        let mut records = 0;
        let mut packed = 0_u64;
        let mut directory = zip.entries(&mut buffer);
        while let Some(record) = directory.next_entry().map_err(damaged)? {
            records += 1;
            packed = packed.saturating_add(record.compressed_size_hint());
            let parts = parts(record.file_path().as_bytes());
            if record.is_dir() || parts.is_empty() {
                continue;
            } else if entries.len() == most {
                return Err(ArchiveError::TooMany(most));
            }
            entries.push(Entry {
                parts,
                bytes: record.uncompressed_size_hint(),
                is_link: record.mode().is_symlink(),
                is_encrypted: record.flags().is_encrypted(),
                method: record.compression_method(),
                place: record.wayfinder(),
            });
        }
        // Files that share their bytes could unpack without end. A download that is cut may end
        // with a student's own archive, whose directory is then found in the place of its own.
        if packed > length || records < zip.entries_hint() || !starts_whole(&zip) {
            return Err(ArchiveError::Damaged);
        }
        entries.sort_by(|a, b| a.parts.cmp(&b.parts));
        Ok((Self(zip), entries))
    }

    /// The file from its start, cut after `most` bytes.
    pub(super) fn read(&self, entry: &Entry, most: u64) -> Result<Vec<u8>, ArchiveError> {
        if entry.is_encrypted {
            return Err(ArchiveError::Encrypted);
        }
        let file = self.0.get_entry(entry.place).map_err(damaged)?;
        let unpacked: Box<dyn Read> = match entry.method {
            CompressionMethod::STORE => Box::new(file.reader()),
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(file.reader())),
            _ => return Err(ArchiveError::Method),
        };
        let mut bytes = Vec::with_capacity(entry.bytes.min(most) as usize + 1);
        let mut checked = file.verifying_reader(unpacked).take(most);
        checked.read_to_end(&mut bytes).map_err(damaged)?;
        Ok(bytes)
    }
}

/// Whether the directory that was found lists the file with which the archive starts.
fn starts_whole(zip: &ZipArchive<Shared>) -> bool {
    let mut buffer = vec![0; rawzip::RECOMMENDED_BUFFER_SIZE];
    let mut directory = zip.entries(&mut buffer);
    while let Ok(Some(record)) = directory.next_entry() {
        if record.local_header_offset() == 0 {
            return true;
        }
    }
    let mut start = [0; 4];
    zip.get_ref().read_exact_at(&mut start, 0).is_ok() && start != *b"PK\x03\x04"
}

/// Sites write names in UTF-8 whether or not they say so, and Windows may write backslashes.
fn parts(path: &[u8]) -> Vec<String> {
    let path = match str::from_utf8(path) {
        Ok(path) => path.to_owned(),
        Err(_) => Document::decode("", path)
            .map_or_else(|_| String::from_utf8_lossy(path).into(), |read| read.text),
    };
    let parts = path.split(['/', '\\']);
    parts
        .filter(|part| !matches!(*part, "" | "." | ".."))
        .map(String::from)
        .collect()
}
