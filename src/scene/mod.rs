//! Boards, maps and plots as shapes, signs and a legend, for the screen and the exports to draw.
