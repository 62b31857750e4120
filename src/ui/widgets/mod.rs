//! Small parts that every screen is drawn from.

mod column;
mod footer;
mod frame;
mod legend;
mod lettering;
mod list;
pub(crate) mod map_cell;
mod plot;
mod records;
pub(crate) mod signs;
mod text;

pub(crate) use column::Column;
pub(crate) use footer::{Footer, notice};
pub(crate) use frame::{beside, centred, header, popup, put, rows_of_board};
pub(crate) use legend::{legend_lines, sample};
pub(crate) use lettering::{lettering, pixels};
pub(crate) use list::List;
pub(crate) use plot::paint_canvas;
pub(crate) use records::{Figures, figures, medal, record_lines, win_lines};
pub(crate) use text::{cut, paragraphs, prose, wrap};
