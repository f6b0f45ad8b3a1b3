//! A page as SVG, from which PNG, PDF and GIF are made too.

use std::collections::BTreeSet;

use hexx::Vec2;
use quick_xml::escape::escape;

use super::{Page, short};
use crate::figure::{
    Anchor, Form, Ink, Mark,
    lettering::{Glyph, Line},
    typefaces::EM,
};

pub(super) fn write(page: &Page) -> String {
    let size = page.size();
    let mut text = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
         width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\" \
         stroke-linejoin=\"round\" font-family=\"Inter, sans-serif\">\n<title>{2}</title>\n",
        size.x,
        size.y,
        plain(&page.title),
    );
    let mut glyphs = BTreeSet::new();
    let elements: String = page
        .picture
        .0
        .iter()
        .map(|mark| element(page, mark, &mut glyphs))
        .collect();
    let outline = |glyph: &Glyph| {
        format!(
            "<path id=\"{}\" d=\"{}\"/>\n",
            glyph.name(),
            glyph.outline()
        )
    };
    text += &format!(
        "<defs>\n{}</defs>\n",
        glyphs.iter().map(outline).collect::<String>()
    );
    if !page.transparent {
        text += &format!(
            "<rect width=\"{}\" height=\"{}\" fill=\"#{:06x}\"/>\n",
            size.x,
            size.y,
            Ink::Paper.rgb(page.theme)
        );
    }
    text + &elements + "</svg>\n"
}

/// Text that stays text. XML has no way to write a control character.
fn plain(text: &str) -> String {
    escape(text.replace(
        |letter: char| letter.is_control() || matches!(letter, '\u{FFFE}' | '\u{FFFF}'),
        " ",
    ))
    .into()
}

fn element(page: &Page, Mark { style, form }: &Mark, glyphs: &mut BTreeSet<Glyph>) -> String {
    let length = |length: f32| short(length * page.frame.pixels);
    let point = |at: Vec2| {
        (
            length(at.x - page.frame.low.x),
            length(page.frame.high.y - at.y),
        )
    };
    let points = |points: &[Vec2]| {
        points
            .iter()
            .map(|&at| point(at))
            .map(|(x, y)| format!("{x},{y}"))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let colour = style.rgb(page.theme);
    let mut paint = format!("class=\"{}\" ", style.name.replace(' ', "-"));
    paint += &match style.width {
        0.0 => format!("fill=\"#{colour:06x}\""),
        width => format!(
            "fill=\"none\" stroke=\"#{colour:06x}\" stroke-width=\"{}\"",
            length(width)
        ),
    };
    if style.dashed {
        paint += &format!(" stroke-dasharray=\"{}\"", length(style.dash()));
    }
    match form {
        Form::Segment(from, to) => {
            let ((x1, y1), (x2, y2)) = (point(*from), point(*to));
            format!("<line x1=\"{x1}\" y1=\"{y1}\" x2=\"{x2}\" y2=\"{y2}\" {paint}/>\n")
        }
        Form::Path(path) => format!("<polyline points=\"{}\" {paint}/>\n", points(path)),
        Form::Disc(at, radius) => {
            let (x, y) = point(*at);
            format!(
                "<circle cx=\"{x}\" cy=\"{y}\" r=\"{}\" {paint}/>\n",
                length(*radius)
            )
        }
        Form::Box(one, other, radius) => {
            let ((x, y), size) = (
                point(Vec2::new(one.x.min(other.x), one.y.max(other.y))),
                (*one - *other).abs(),
            );
            let (width, height, radius) = (length(size.x), length(size.y), length(*radius));
            format!(
                "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" \
                 rx=\"{radius}\" {paint}/>\n"
            )
        }
        Form::Symbol {
            symbol,
            at,
            heading,
        } => {
            let outline: Vec<_> = symbol
                .outline()
                .iter()
                .map(|&corner| *at + heading.rotate(corner))
                .collect();
            format!(
                "<{} points=\"{}\" {paint}/>\n",
                if style.width == 0.0 {
                    "polygon"
                } else {
                    "polyline"
                },
                points(&outline)
            )
        }
        Form::Text {
            text,
            at,
            size,
            face,
            anchor,
        } => {
            let line = Line::new(text, *face);
            let before = match anchor {
                Anchor::Start => 0.0,
                Anchor::Middle => line.width / 2.0,
                Anchor::End => line.width,
            };
            // Down by half the height of a capital.
            let (x, y) = point(*at - *size * Vec2::new(before, 0.364));
            let mut letters = String::new();
            for (glyph, at) in line.glyphs {
                glyphs.insert(glyph);
                letters += &format!(
                    "<use xlink:href=\"#{}\" x=\"{:.0}\" y=\"{:.0}\"/>",
                    glyph.name(),
                    EM * at.x,
                    EM * at.y
                );
            }
            // Outlines look the same on every machine. The text over them is for searching and
            // copying.
            let scale = size * page.frame.pixels / EM;
            format!(
                "<g transform=\"matrix({scale:.6} 0 0 -{scale:.6} {x} {y})\" \
                 {paint}>{letters}</g>\n<text x=\"{x}\" y=\"{y}\" font-size=\"{}\" \
                 fill-opacity=\"0\">{}</text>\n",
                length(*size),
                plain(text)
            )
        }
    }
}
