//! Small parts that every screen is drawn from.

mod column;
mod footer;
mod frame;
mod key;
mod lettering;
mod list;
mod text;

pub(crate) use column::Column;
pub(crate) use footer::{Footer, notice};
pub(crate) use frame::{beside, centred, header, popup};
pub(crate) use key::packed;
pub(crate) use lettering::{lettering, pixels};
pub(crate) use list::List;
pub(crate) use text::{cut, paragraphs, wrap};
