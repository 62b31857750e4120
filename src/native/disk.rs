//! The real disk, for the game and the command line alike.
//!
//! A file is written beside the old one, synced and renamed, so that a kill or a full disk leaves
//! one of the two whole.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, UNIX_EPOCH};

use crate::platform::{FileKind, Lock, Metadata, Storage, StorageError, Stream};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;
/// How often a lock that another holds is tried again.
const LOCK_PERIOD: Duration = Duration::from_millis(2);

pub(crate) struct Disk;

impl From<io::Error> for StorageError {
    fn from(error: io::Error) -> Self {
        let words = error.to_string();
        // tempfile adds the name of its temporary file, which would only puzzle the player.
        let cause = words.split(" at path ").next().unwrap_or_default().into();
        match error.kind() {
            ErrorKind::NotFound => Self::NotFound(cause),
            ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => Self::Denied(cause),
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
                Self::Full(cause)
            }
            _ => Self::Other(cause),
        }
    }
}

impl Storage for Disk {
    fn read(&self, path: &Path, most: u64) -> Result<Vec<u8>, StorageError> {
        let file = File::open(path)?;
        let mut bytes = Vec::with_capacity(file.metadata()?.len().min(most) as usize + 1);
        file.take(most).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn open(&self, path: &Path) -> Result<Box<dyn Stream>, StorageError> {
        Ok(Box::new(File::open(path)?))
    }

    fn write(&self, path: &Path, contents: &[u8]) -> Result<(), StorageError> {
        Ok(replace(path, contents)?)
    }

    fn rename(&self, from: &Path, to: &Path) -> Result<(), StorageError> {
        Ok(fs::rename(from, to)?)
    }

    fn remove(&self, path: &Path) -> Result<(), StorageError> {
        Ok(fs::remove_file(path)?)
    }

    fn list(&self, folder: &Path) -> Result<Vec<PathBuf>, StorageError> {
        fs::read_dir(folder)?
            .map(|entry| Ok(entry?.path()))
            .collect()
    }

    fn metadata(&self, path: &Path) -> Result<Metadata, StorageError> {
        let about = fs::metadata(path)?;
        let kind = if about.is_file() {
            FileKind::File
        } else if about.is_dir() {
            FileKind::Folder
        } else {
            FileKind::Special
        };
        let modified = about
            .modified()
            .ok()
            .and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        Ok(Metadata {
            kind,
            bytes: about.len(),
            modified,
        })
    }

    fn check_writable(&self, folder: &Path) -> Result<(), StorageError> {
        let probe = fs::create_dir_all(folder).and_then(|()| tempfile::tempfile_in(folder));
        // The kind alone is short enough for a notice of one line.
        probe
            .map(drop)
            .map_err(|error| io::Error::from(error.kind()).into())
    }

    fn try_lock(&self, path: &Path, patience: Duration) -> Result<Lock, StorageError> {
        fs::create_dir_all(folder_of(path))?;
        // Windows will not truncate a file that another has locked.
        let file = File::options()
            .write(true)
            .create(true)
            .truncate(false)
            .open(path)?;
        let started = Instant::now();
        loop {
            match file.try_lock() {
                Ok(()) => return Ok(Box::new(file)),
                Err(TryLockError::Error(error)) => return Err(error.into()),
                Err(TryLockError::WouldBlock) if started.elapsed() >= patience => {
                    return Err(StorageError::Locked);
                }
                Err(TryLockError::WouldBlock) => std::thread::sleep(LOCK_PERIOD),
            }
        }
    }

    fn is_link(&self, path: &Path) -> bool {
        path.is_symlink()
    }

    fn real_path(&self, path: &Path) -> Result<PathBuf, StorageError> {
        Ok(path.canonicalize()?)
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

fn replace(path: &Path, contents: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A pipe or a device is written to, never replaced.
        return fs::write(path, contents);
    }
    check_replaceable(path)?;
    let path = follow_links(path)?;
    let folder = folder_of(&path);
    fs::create_dir_all(folder)?;
    let mut file = temporary_file(folder, old.as_ref())?;
    file.write_all(contents)?;
    sync(file.as_file())?;
    rename(file.into_temp_path(), &path)?;
    // Not every file system can sync a folder, and the new file is whole either way.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// A rename would replace a file that its owner has made read-only, so that is asked first.
pub(super) fn check_replaceable(path: &Path) -> io::Result<()> {
    let is_denied = |error: io::Error| error.kind() == ErrorKind::PermissionDenied;
    let is_read_only = fs::metadata(path).is_ok_and(|old| {
        // On Windows a scanner's hold on the file would look like a refusal.
        old.permissions().readonly()
            || cfg!(unix) && File::options().write(true).open(path).is_err_and(is_denied)
    });
    if is_read_only {
        return Err(io::Error::new(
            ErrorKind::PermissionDenied,
            "the file is read-only",
        ));
    }
    Ok(())
}

/// The file at the end of any links, whether or not it is there yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else {
            return Ok(path);
        };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("its links go round in a loop"))
}

/// A new file in `folder`, with the mode and, where that is allowed, the owners of the old one.
#[cfg(unix)]
fn temporary_file(
    folder: &Path,
    old: Option<&fs::Metadata>,
) -> io::Result<tempfile::NamedTempFile> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
    let mode = old.map_or(PermissionsExt::from_mode(0o666), fs::Metadata::permissions);
    let file = tempfile::Builder::new()
        .prefix(".saving-")
        .permissions(mode)
        .tempfile_in(folder)?;
    if let Some(old) = old {
        let _ = fchown(&file, None, Some(old.gid()));
        let _ = fchown(&file, Some(old.uid()), None);
        // The umask has cut the mode. A file system without modes refuses this, and loses nothing.
        let _ = file.as_file().set_permissions(old.permissions());
    }
    Ok(file)
}

#[cfg(not(unix))]
fn temporary_file(
    folder: &Path,
    _old: Option<&fs::Metadata>,
) -> io::Result<tempfile::NamedTempFile> {
    tempfile::Builder::new()
        .prefix(".saving-")
        .tempfile_in(folder)
}

fn sync(file: &File) -> io::Result<()> {
    let synced = file.sync_all();
    // There the standard library asks for a full flush, which network folders refuse.
    #[cfg(target_vendor = "apple")]
    let synced = synced.or_else(|_| Ok(rustix::fs::fsync(file)?));
    synced
}

/// On Windows a virus scanner or an indexer may hold either file for a moment.
fn rename(mut file: tempfile::TempPath, path: &Path) -> io::Result<()> {
    for pause in [10, 50, 200].into_iter().filter(|_| cfg!(windows)) {
        let Err(refused) = file.persist(path) else {
            return Ok(());
        };
        file = refused.path;
        std::thread::sleep(Duration::from_millis(pause));
    }
    Ok(file.persist(path)?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::platform::memory::MemoryStorage;

    #[test]
    fn a_folder_that_cannot_be_made_is_reported() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let folder = file.path().join("home");
        assert!(Disk.check_writable(&folder).is_err());
        assert!(Disk.write(&folder.join("a"), b"").is_err());
    }

    /// The screens are tested in memory, so it must behave as the disk does.
    #[test]
    fn the_disk_and_the_storage_in_memory_keep_one_contract() {
        let root = tempfile::tempdir().unwrap();
        let [folder, a, b, inner, lock] =
            ["f", "f/a", "f/b", "f/inner", ".lock"].map(|name| root.path().join(name));
        for storage in [&Disk as &dyn Storage, &MemoryStorage::default()] {
            assert!(matches!(
                storage.read(&a, 9),
                Err(StorageError::NotFound(_))
            ));
            assert!(matches!(
                storage.list(&folder),
                Err(StorageError::NotFound(_))
            ));
            for path in [&a, &b, &inner.join("c"), &inner.join("d")] {
                storage.write(path, b"old").unwrap();
            }
            storage.write(&a, b"newer").unwrap();
            storage.rename(&a, &b).unwrap();
            assert_eq!(storage.read(&b, 9).unwrap(), b"newer");
            assert_eq!(storage.read(&b, 2).unwrap(), b"ne");
            let about = storage.metadata(&b).unwrap();
            assert_eq!((about.kind, about.bytes), (FileKind::File, 5));
            assert_eq!(storage.metadata(&inner).unwrap().kind, FileKind::Folder);
            storage.check_writable(&folder).unwrap();
            let mut listed = storage.list(&folder).unwrap();
            listed.sort();
            assert_eq!(listed, [b.clone(), inner.clone()]);
            storage.remove(&b).unwrap();
            assert!(matches!(
                storage.metadata(&b),
                Err(StorageError::NotFound(_))
            ));

            let held = storage.try_lock(&lock, Duration::ZERO).unwrap();
            assert_eq!(
                storage.try_lock(&lock, LOCK_PERIOD).err(),
                Some(StorageError::Locked)
            );
            drop(held);
            // A process that another test is starting may share the lock for a moment.
            assert!(storage.try_lock(&lock, Duration::from_secs(10)).is_ok());
        }
    }
}
