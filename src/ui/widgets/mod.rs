//! Small parts that every screen is drawn from.

mod column;
mod footer;
mod frame;
mod legend;
mod lettering;
mod list;
mod text;

pub(crate) use column::Column;
pub(crate) use footer::{Footer, notice};
pub(crate) use frame::{beside, centred, header, popup};
pub(crate) use legend::packed;
pub(crate) use lettering::{lettering, pixels};
pub(crate) use list::List;
pub(crate) use text::{cut, paragraphs, wrap};
