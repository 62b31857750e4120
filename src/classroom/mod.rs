//! From a course site's download to its gradebook. It needs no disk, so a browser can do it too.
//!
//! `download` lists what was handed in, `finding` takes the attacks out of it, and `marking` scores
//! them against the `assigned` levels. `students` says whose each file is, which makes a `gradebook`,
//! and that can fill the site's own `sheet`. `variants` gives each student a level of their own.

mod archive;
mod assigned;
pub(crate) mod batch;
mod download;
mod filling;
mod finding;
mod gradebook;
mod gradescope;
mod html;
mod marking;
mod sheet;
mod site_names;
mod students;
mod summary;
mod table;
mod variants;

pub(crate) use assigned::{AssignError, AssignedLevels};
pub(crate) use download::Download;
pub(crate) use finding::Unread;
pub(crate) use gradebook::{Gradebook, Row, Standing};
pub(crate) use marking::{Mark, Marked, Marking};
pub(crate) use sheet::{Sheet, SheetError};
pub(crate) use variants::{Class, Variants};
