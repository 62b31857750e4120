//! A map of the whole grid on screen: half-block pixels, or letters where there are too few colours.

mod pane;

#[cfg(test)]
mod tests;

pub(crate) use pane::Overview;

// BRIDGE: ui::overview::fates -> scene::map::fates, and ui::overview::palette -> ui::theme::palette
pub(crate) use crate::scene::map::fates;
pub(crate) use crate::ui::theme::palette;

// BRIDGE: swatch(class, theme) -> widgets::sample(Sign::Nodes(class), theme)
pub(crate) fn swatch(
    class: crate::scene::map::Class,
    theme: &crate::ui::theme::Theme,
) -> ratatui::text::Span<'static> {
    crate::ui::widgets::sample(crate::scene::Sign::Nodes(class), theme)
}
