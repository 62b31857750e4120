//! Reads a file, or standard input, within the limit on size.

use std::io::Read;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::format::{Document, FileError};

const MAX_BYTES: u64 = 64 << 20;

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    static INPUT_IS_SPENT: AtomicBool = AtomicBool::new(false);
    let unreadable = |error: std::io::Error| format!("cannot read it: {error}");
    let too_large = || {
        format!(
            "the file is larger than the limit of {} MiB",
            MAX_BYTES >> 20
        )
    };
    let (input, size): (Box<dyn Read>, u64) = if !is_standard_input(path) {
        let file = std::fs::File::open(path).map_err(unreadable)?;
        let about = file.metadata().map_err(unreadable)?;
        if about.is_dir() {
            return Err("this is a folder, and a file is wanted here".into());
        }
        (Box::new(file), about.len())
    } else if INPUT_IS_SPENT.swap(true, Relaxed) {
        return Err("`-` is given twice, and standard input can be read only once".into());
    } else {
        (Box::new(std::io::stdin()), 0)
    };
    if size > MAX_BYTES {
        return Err(too_large());
    }
    // Pipes and devices do not know their size.
    let mut bytes = Vec::with_capacity(size as usize + 1);
    input
        .take(MAX_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(unreadable)?;
    if bytes.len() as u64 > MAX_BYTES {
        Err(too_large())
    } else {
        Ok(bytes)
    }
}

impl Document {
    /// A file named `-` is standard input.
    pub(crate) fn read(path: &Path) -> Result<Self, FileError> {
        let name = if is_standard_input(path) {
            "<stdin>".into()
        } else {
            path.to_string_lossy()
        };
        let bytes = read_bytes(path).map_err(|reason| FileError::new(&name, &reason, ""))?;
        Self::of_bytes(&name, bytes)
    }
}
