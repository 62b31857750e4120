//! The flags that `handout` and `grade` share, for a variant of each level for each student.

use std::path::PathBuf;

use clap::builder::NonEmptyStringValueParser;

use super::Failure;
use crate::classroom::{Class, Variants};
use crate::native::files;

#[derive(clap::Args)]
#[group(id = "class_list")]
pub(super) struct ClassList {
    /// For a variant for each student: a file with a name on each line, or the course site's sheet
    #[arg(long, value_name = "LIST", requires = "secret")]
    class: Option<PathBuf>,
    /// Words that only you know; handing out and marking need the same ones
    #[arg(long, value_name = "WORDS", requires = "class", value_parser = NonEmptyStringValueParser::new())]
    secret: Option<String>,
}

impl ClassList {
    pub(super) fn path(&self) -> Option<PathBuf> {
        self.class.clone()
    }

    pub(super) fn variants(&self) -> Result<Option<Variants>, Failure> {
        let Some((list, secret)) = self.class.as_ref().zip(self.secret.as_ref()) else {
            return Ok(None);
        };
        Ok(Some(Variants::new(
            Class::read(&files::read_text(list)?)?,
            secret,
        )))
    }
}
