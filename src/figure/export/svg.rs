//! A page as SVG, from which PNG, PDF and GIF are made too.

use hexx::Vec2;
use quick_xml::escape::escape;

use super::{Page, short};
use crate::figure::{Anchor, Face, Form, Ink, Mark};

pub(super) fn write(page: &Page) -> String {
    let size = (page.frame.size() * page.frame.pixels).ceil().max(Vec2::ONE);
    let mut text = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\" \
         stroke-linejoin=\"round\" font-family=\"Inter, sans-serif\">\n<title>{2}</title>\n\
         <rect width=\"{0}\" height=\"{1}\" fill=\"#{3:06x}\"/>\n",
        size.x,
        size.y,
        plain(&page.title),
        Ink::Paper.rgb(page.theme),
    );
    page.picture.0.iter().for_each(|mark| text += &element(page, mark));
    text + "</svg>\n"
}

/// Text that stays text. XML has no way to write a control character.
fn plain(text: &str) -> String {
    escape(text.replace(|letter: char| letter.is_control() || matches!(letter, '\u{FFFE}' | '\u{FFFF}'), " ")).into()
}

fn element(page: &Page, Mark { style, form }: &Mark) -> String {
    let length = |length: f32| short(length * page.frame.pixels);
    let point = |at: Vec2| (length(at.x - page.frame.low.x), length(page.frame.high.y - at.y));
    let points = |points: &[Vec2]| {
        points.iter().map(|&at| point(at)).map(|(x, y)| format!("{x},{y}")).collect::<Vec<_>>().join(" ")
    };
    let colour = style.ink.rgb(page.theme);
    let mut paint = format!("class=\"{}\" ", style.name.replace(' ', "-"));
    paint += &match style.width {
        0.0 => format!("fill=\"#{colour:06x}\""),
        width => format!("fill=\"none\" stroke=\"#{colour:06x}\" stroke-width=\"{}\"", length(width)),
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
            format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{}\" {paint}/>\n", length(*radius))
        }
        Form::Box(one, other, radius) => {
            let ((x, y), size) = (point(Vec2::new(one.x.min(other.x), one.y.max(other.y))), (*one - *other).abs());
            let (width, height, radius) = (length(size.x), length(size.y), length(*radius));
            format!("<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"{radius}\" {paint}/>\n")
        }
        Form::Symbol { symbol, at, heading } => {
            let outline: Vec<_> = symbol.outline().iter().map(|&corner| *at + heading.rotate(corner)).collect();
            format!(
                "<{} points=\"{}\" {paint}/>\n",
                if style.width == 0.0 { "polygon" } else { "polyline" },
                points(&outline)
            )
        }
        Form::Text { text, at, size, face, anchor } => {
            // Half the height of a capital, since few programs honour `dominant-baseline`.
            let (x, y) = point(*at - 0.364 * size * Vec2::Y);
            let face = match face {
                Face::Regular => "",
                Face::Bold => " font-weight=\"600\"",
                Face::Mono => " font-family=\"'JetBrains Mono', monospace\"",
            };
            let anchor = match anchor {
                Anchor::Start => "",
                Anchor::Middle => " text-anchor=\"middle\"",
                Anchor::End => " text-anchor=\"end\"",
            };
            format!(
                "<text x=\"{x}\" y=\"{y}\" font-size=\"{}\"{face}{anchor} {paint}>{}</text>\n",
                length(*size),
                plain(text)
            )
        }
    }
}
