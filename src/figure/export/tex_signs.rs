//! Signs that TeX's own fonts lack, drawn from the embedded typefaces so that no package is needed.

use std::collections::BTreeSet;

use hexx::Vec2;
use skrifa::outline::OutlinePen;

use crate::figure::{
    Face,
    lettering::Line,
    typefaces::{EM, Typeface},
};

/// The signs that a figure draws.
#[derive(Default)]
pub(super) struct DrawnSigns(BTreeSet<(char, Face)>);

impl DrawnSigns {
    /// What stands for the sign in a node's text, if a typeface has it.
    pub(super) fn draw(&mut self, sign: char, face: Face) -> Option<String> {
        Typeface::of(sign, face)?;
        self.0.insert((sign, face));
        Some(format!(
            r"\tikz[baseline=0pt]{{\pic{{{}}};}}",
            name(sign, face)
        ))
    }

    /// Options of the `tikzpicture`, a line each.
    pub(super) fn definitions(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|&(sign, face)| {
            let (line, mut path) = (Line::new(&sign.to_string(), face), TikzPath::default());
            for (glyph, _) in &line.glyphs {
                glyph.draw(&mut path);
            }
            let space = format!(
                r"\useasboundingbox (0,0) rectangle {};",
                point(EM * line.width, 0.7 * EM)
            );
            format!(
                r"  {}/.pic={{{space} \fill{};}},",
                name(sign, face),
                path.text
            )
        })
    }
}

fn name(sign: char, face: Face) -> String {
    format!(
        "{}sign {:04X}",
        ["", "bold ", "mono "][face as usize],
        u32::from(sign)
    )
}

/// TeX's letters are a little smaller than the typefaces' at the same size.
fn point(x: f32, y: f32) -> String {
    let [x, y] = [x, y].map(|length| super::short(0.95 * length / EM));
    format!("({x}em,{y}em)")
}

#[derive(Default)]
struct TikzPath {
    text: String,
    last: Vec2,
}

impl TikzPath {
    fn go(&mut self, how: &str, x: f32, y: f32) {
        self.text += &format!("{how} {}", point(x, y));
        self.last = Vec2::new(x, y);
    }
}

impl OutlinePen for TikzPath {
    fn move_to(&mut self, x: f32, y: f32) {
        self.go("", x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.go(" --", x, y);
    }

    /// TikZ has only cubic curves.
    fn quad_to(&mut self, control_x: f32, control_y: f32, x: f32, y: f32) {
        let [first, second] = [self.last, Vec2::new(x, y)]
            .map(|end| end.lerp(Vec2::new(control_x, control_y), 2.0 / 3.0));
        self.curve_to(first.x, first.y, second.x, second.y, x, y);
    }

    fn curve_to(
        &mut self,
        first_x: f32,
        first_y: f32,
        second_x: f32,
        second_y: f32,
        x: f32,
        y: f32,
    ) {
        self.go(
            &format!(
                " .. controls {} and {} ..",
                point(first_x, first_y),
                point(second_x, second_y)
            ),
            x,
            y,
        );
    }

    fn close(&mut self) {
        self.text += " -- cycle";
    }
}
