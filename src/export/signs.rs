//! How each sign of a scene looks in an export, on a board and in a legend alike.

use super::artwork::{Anchor, Artwork, Point};
use crate::scene::board::{Face, LaneSign, Look, Member, Note, StrokeKind, digit};
use crate::scene::map::Class;
use crate::scene::{Ink, Palette, Rgb, Sign, Staircase, Tone, blend};

pub(super) struct SignPainter<'a> {
    pub(super) artwork: &'a mut Artwork,
    pub(super) palette: &'a Palette,
    /// The length of a link in pixels. Every size is a share of it.
    pub(super) pitch: f32,
    /// Nodes are round on a board, and blocks are square. On a map of more than one cluster,
    /// traitors and the source are ringed.
    pub(super) shows_nodes: bool,
}

impl SignPainter<'_> {
    /// For a legend, about `at`.
    pub(super) fn sample(&mut self, sign: Sign, at: Point) {
        let Self { palette, pitch, .. } = *self;
        let ends = [-0.3, 0.4].map(|reach| (at.0 + reach * pitch, at.1));
        match sign {
            Sign::Member(member) => self.member(member, at),
            Sign::Note(note, ink) => self.note(note, ink, at),
            Sign::Lit | Sign::Open => self.halo(at, 0.2 * pitch),
            Sign::Region(mark) | Sign::MapRegion(mark) => {
                let colour = palette.of(mark.ink());
                self.artwork
                    .ring(at, 7.0 * pitch / 32.0, (0.0, pitch / 16.0), colour);
            }
            Sign::Stroke(kind, ink, tone) => self.stroke(kind, palette.toned(ink, tone), ends),
            Sign::Unheard => self.cross(at, 0.13 * pitch),
            Sign::Lane(lane) => self.lane(lane, ends),
            Sign::WorkingLanes(lanes) => self.letter(digit(lanes), at, palette.dim),
            Sign::Nodes(class) => self.swatch(class, at),
            Sign::Blamed => self.letter('B', at, palette.accent),
            Sign::OwnHarm => self.letter(Staircase::OWN, at, palette.text),
            Sign::Bound => self.stroke(StrokeKind::Spread, palette.source, ends),
            Sign::Step => self.letter('█', at, palette.toned(Ink::Lie(0), Staircase::STEP)),
            Sign::Unproved => self.letter('?', at, palette.dim),
        }
    }

    fn swatch(&mut self, class: Class, at: Point) {
        let colour = self.palette.of_class(class);
        let unit = self.pitch / 32.0;
        let radius = 8.0 * unit;
        if class >= Class::Traitor && !self.shows_nodes {
            self.artwork
                .ring(at, 0.85 * radius, (1.0, 1.7 * unit), colour);
            self.artwork.tile(at, 0.2 * radius, 0.0, colour);
        } else {
            let edge = blend(colour, self.palette.border, 0.5);
            self.artwork.tile(at, radius, 0.2, colour);
            self.artwork.ring(at, radius, (0.2, unit), edge);
        }
    }

    fn rounding(&self) -> f32 {
        if self.shows_nodes { 1.0 } else { 0.3 }
    }

    pub(super) fn member(&mut self, member: Member, at: Point) {
        let Self { palette, pitch, .. } = *self;
        let face = member.face();
        let rounding = self.rounding();
        let idle = palette.toned(Ink::Dim, Tone::Faint(30));
        let colour = palette.toned(member.look.ink(), member.tone);
        let of_look = match member.look {
            Look::Waiting => idle,
            Look::Partly(_) => blend(idle, colour, 0.4),
            _ => blend(palette.background, colour, 0.8),
        };
        let radius = match face {
            Face::Look(_) if self.shows_nodes => 0.19 * pitch,
            Face::Look(_) => 0.27 * pitch,
            _ => 0.29 * pitch,
        };
        let fill = match face.letter() {
            Some((_, ink))
                if face == Face::Traitor && !self.shows_nodes && !member.look.is_unharmed() =>
            {
                blend(colour, palette.of(ink), 0.45)
            }
            Some((_, ink)) => palette.of(ink),
            None => of_look,
        };
        self.artwork.tile(at, radius, rounding, fill);
        if let Some((letter, _)) = face.letter() {
            self.letter(letter, at, palette.background);
        } else if face == Face::HoldsTraitors {
            self.artwork
                .ring(at, radius, (rounding, 0.05 * pitch), palette.traitor);
            self.artwork.tile(at, 0.4 * radius, 0.0, palette.traitor);
        }
        if member.is_lit {
            self.halo(at, radius + 0.1 * pitch);
        }
        match member.note {
            Some((Note::Crossed, _)) => self.cross(at, radius + 0.04 * pitch),
            Some((note, ink)) => self.note(note, ink, (at.0 + 0.4 * pitch, at.1 + 0.4 * pitch)),
            None => {}
        }
    }

    fn note(&mut self, note: Note, ink: Ink, at: Point) {
        self.letter(note.glyph(), at, self.palette.of(ink));
    }

    fn halo(&mut self, at: Point, radius: f32) {
        let line = (self.rounding(), 0.04 * self.pitch);
        self.artwork.ring(at, radius, line, self.palette.text);
    }

    /// Left out in the course of a zoom, while it is too small to read or larger than the picture.
    fn letter(&mut self, letter: char, at: Point, colour: Rgb) {
        if (12.0..400.0).contains(&self.pitch) {
            let size = 0.38 * self.pitch;
            self.artwork
                .bold(at, &letter.to_string(), size, Anchor::Middle, colour);
        }
    }

    fn cross(&mut self, (x, y): Point, reach: f32) {
        for slope in [reach, -reach] {
            let ends = [(x - reach, y - slope), (x + reach, y + slope)];
            self.artwork.line(ends, 0.06 * self.pitch, self.palette.bad);
        }
    }

    pub(super) fn stroke(&mut self, kind: StrokeKind, colour: Rgb, ends: [Point; 2]) {
        let pitch = self.pitch;
        match kind {
            StrokeKind::Spread => self.artwork.line(ends, 0.04 * pitch, colour),
            StrokeKind::Trail | StrokeKind::Flood => self.artwork.arrow(ends, 0.05 * pitch, colour),
            StrokeKind::Vouch => self.artwork.arrow(ends, 0.1 * pitch, colour),
            StrokeKind::Claim => {
                self.artwork
                    .arrow(ends, 0.1 * pitch, blend(colour, self.palette.text, 0.3))
            }
        }
    }

    /// A vote comes in along its lane. A forged one starts from a dot in the traitors' colour.
    pub(super) fn lane(&mut self, sign: LaneSign, [from, to]: [Point; 2]) {
        let Self { palette, pitch, .. } = *self;
        let (LaneSign::Voted(ink) | LaneSign::Forged(ink)) = sign else {
            return self.cross((from.0.midpoint(to.0), from.1.midpoint(to.1)), 0.13 * pitch);
        };
        self.artwork
            .arrow([from, to], 0.12 * pitch, palette.of(ink));
        if sign == LaneSign::Forged(ink) {
            self.artwork.tile(from, 0.11 * pitch, 1.0, palette.traitor);
        }
    }
}
