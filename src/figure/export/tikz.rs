//! A page as TikZ that a person can edit: named colours and styles, and the paper's coordinates.

use std::collections::{BTreeMap, BTreeSet};

use hexx::Vec2;

use super::{Page, short, tex_signs::DrawnSigns, tex_text::plain};
use crate::{
    figure::{Anchor, Face, Form, Ink, Mark, ROW_HEIGHT, Style, Theme},
    grid::Cell,
};

/// TeX cannot reckon beyond about 5 metres, so a large scene is scaled to this many centimetres.
const MAX_SIDE: f32 = 100.0;

/// With its usual memory, pdflatex manages about 13,000 marks in an otherwise empty document.
pub(super) const MAX_MARKS: usize = 10_000;

struct Writer<'a> {
    page: &'a Page,
    /// The distance between neighbours, in centimetres.
    unit: f32,
    /// The cell that is written as (0, 0): the true one, unless that is too far away for TeX.
    zero: Cell,
    /// The paints that go by each name, in the order that they are met.
    paints: BTreeMap<String, Vec<Paint>>,
}

/// All that a style's definition says, but its width.
#[derive(PartialEq)]
enum Paint {
    Text(Ink),
    Fill(Ink),
    Solid(Ink),
    Dashed(Ink),
}

impl Paint {
    fn of(Mark { style, form }: &Mark) -> Self {
        match (form, style.width) {
            (Form::Text { .. }, _) => Self::Text(style.ink),
            (_, 0.0) => Self::Fill(style.ink),
            _ if style.dashed => Self::Dashed(style.ink),
            _ => Self::Solid(style.ink),
        }
    }
}

pub(super) fn write(page: &Page) -> String {
    let Page {
        frame,
        picture,
        theme,
        ..
    } = page;
    let unit = (MAX_SIDE / frame.size().max_element()).min(1.0);
    let zero = if frame.origin.distance_to(Cell::ORIGIN) < 200 {
        Cell::ORIGIN
    } else {
        frame.origin
    };
    let mut paints = BTreeMap::<_, Vec<_>>::new();
    for mark in &picture.0 {
        let (known, paint) = (
            paints.entry(style_name(mark.style)).or_default(),
            Paint::of(mark),
        );
        if !known.contains(&paint) {
            known.push(paint);
        }
    }
    let writer = Writer {
        page,
        unit,
        zero,
        paints,
    };
    let size = frame.size() * unit + 0.02;
    let mut lines = vec![
        "% This compiles as it is. For another document, take what lies between the two rules.".into(),
        "\\documentclass{article}".into(),
        format!(
            "\\usepackage[paperwidth={}cm, paperheight={}cm, margin=0cm]{{geometry}}",
            short(size.x),
            short(size.y)
        ),
        "\\usepackage{tikz}\n\\pagestyle{empty}\n\\setlength{\\topskip}{0pt}\n\\begin{document}\n\\noindent".into(),
        format!("% {}", "-".repeat(78)),
    ];
    let inks: BTreeSet<_> = picture
        .0
        .iter()
        .map(|mark| mark.style.ink)
        .chain([Ink::Paper])
        .collect();
    lines.extend(inks.iter().map(|ink| {
        format!(
            "\\definecolor{{{}}}{{HTML}}{{{:06X}}}%",
            colour(*ink),
            ink.rgb(*theme)
        )
    }));
    lines.push("\\begin{tikzpicture}[".into());
    lines.push("  % Coordinates are the paper's: East is (2, 0) and North-East is (1, 1).".into());
    lines.push(format!(
        "  x={:.6}cm, y={:.6}cm, line join=round,",
        0.5 * unit,
        ROW_HEIGHT * unit
    ));
    lines.extend(writer.definitions());
    let (mut widths, mut signs) = (BTreeMap::new(), DrawnSigns::default());
    let statement = |mark: &Mark| {
        writer.statement(
            mark,
            *widths.entry(writer.name(mark)).or_insert(mark.style.width),
            &mut signs,
        )
    };
    let statements: Vec<_> = picture.0.iter().map(statement).collect();
    lines.extend(signs.definitions());
    lines.push("]".into());
    let ground = if *theme == Theme::Dark && !page.transparent {
        ", fill=labpaper"
    } else {
        ""
    };
    lines.push(format!(
        "\\path[use as bounding box{ground}] {} rectangle {};",
        writer.point(frame.low),
        writer.point(frame.high)
    ));
    lines.extend(statements);
    lines.push(format!(
        "\\end{{tikzpicture}}%\n% {}\n\\end{{document}}\n",
        "-".repeat(78)
    ));
    lines.join("\n")
}

/// With a prefix, so as not to clash with a document's own colours or TikZ's keys.
fn colour(ink: Ink) -> String {
    format!("lab{}", ink.name())
}

/// It says the ink, unless that follows from the name.
fn style_name(style: Style) -> String {
    let name = match style.ink {
        Ink::Tint(number) | Ink::Message(number) => format!("{} {number}", style.name),
        _ if matches!(
            style.name,
            "words" | "underline" | "measured" | "fit" | "pill" | "ground" | "rule"
        ) =>
        {
            format!("{} in {}", style.name, style.ink.name())
        }
        _ if style.name == "grid" => "grid line".into(),
        _ => style.name.into(),
    };
    if style.dimmed {
        format!("dimmed {name}")
    } else {
        name
    }
}

impl Writer<'_> {
    /// One name stands for one paint.
    fn name(&self, mark: &Mark) -> String {
        let name = style_name(mark.style);
        match self.paints[&name]
            .iter()
            .position(|paint| *paint == Paint::of(mark))
        {
            Some(place @ 1..) => format!("{name} variant {}", place + 1),
            _ => name,
        }
    }

    fn point(&self, at: Vec2) -> String {
        let at = at + self.page.frame.origin.offset_from(self.zero);
        format!("({}, {})", short(2.0 * at.x), short(at.y / ROW_HEIGHT))
    }

    fn length(&self, length: f32) -> String {
        format!("{}mm", short(10.0 * length * self.unit))
    }

    fn definitions(&self) -> Vec<String> {
        let (mut styles, mut symbols) = (BTreeMap::new(), BTreeSet::new());
        for mark @ Mark { style, form } in &self.page.picture.0 {
            let mixture = if style.dimmed {
                format!("!{}!labpaper", Style::DIMMED_PERCENT)
            } else {
                String::new()
            };
            let (ink, dash) = (colour(style.ink) + &mixture, self.length(style.dash()));
            let width = self.length(style.width);
            styles
                .entry(self.name(mark))
                .or_insert_with(|| match Paint::of(mark) {
                    Paint::Text(_) => format!("text={ink}, inner sep=0pt"),
                    Paint::Fill(_) => format!("fill={ink}"),
                    Paint::Solid(_) => format!("draw={ink}, line width={width}"),
                    Paint::Dashed(_) => {
                        format!("draw={ink}, line width={width}, dash pattern=on {dash} off {dash}")
                    }
                });
            if let Form::Symbol { symbol, .. } = form {
                symbols.insert((*symbol, style.width == 0.0));
            }
        }
        let pics = symbols.into_iter().map(|(symbol, is_filled)| {
            let corners = symbol
                .outline()
                .into_iter()
                .map(|at| format!("({}cm, {}cm)", short(at.x), short(at.y)));
            let path: Vec<_> = corners.chain(is_filled.then(|| "cycle".into())).collect();
            format!(
                "  {}/.pic={{\\path[pic actions] {};}},",
                symbol.name(),
                path.join(" -- ")
            )
        });
        styles
            .into_iter()
            .map(|(name, keys)| format!("  {name}/.style={{{keys}}},"))
            .chain(pics)
            .collect()
    }

    /// `usual` is the width that the mark's named style has; a legend's signs have others.
    fn statement(
        &self,
        mark @ Mark { style, form }: &Mark,
        usual: f32,
        signs: &mut DrawnSigns,
    ) -> String {
        let mut name = self.name(mark);
        if self.length(style.width) != self.length(usual) {
            name += &format!(", line width={}", self.length(style.width));
        }
        match form {
            Form::Segment(from, to) => format!(
                "\\path[{name}] {} -- {};",
                self.point(*from),
                self.point(*to)
            ),
            Form::Path(path) => {
                format!(
                    "\\path[{name}] {};",
                    path.iter()
                        .map(|&at| self.point(at))
                        .collect::<Vec<_>>()
                        .join(" -- ")
                )
            }
            Form::Disc(at, radius) => format!(
                "\\path[{name}] {} circle ({});",
                self.point(*at),
                self.length(*radius)
            ),
            Form::Box(one, other, radius) => {
                format!(
                    "\\path[{name}, rounded corners={}] {} rectangle {};",
                    self.length(*radius),
                    self.point(*one),
                    self.point(*other)
                )
            }
            Form::Symbol {
                symbol,
                at,
                heading,
            } => {
                let (scale, angle) = (
                    short(heading.length() * self.unit),
                    heading.to_angle().to_degrees().round() + 0.0,
                );
                format!(
                    "\\pic[{name}, scale={scale}, rotate={angle}] at {} {{{}}};",
                    self.point(*at),
                    symbol.name()
                )
            }
            Form::Text {
                text,
                at,
                size,
                face,
                anchor,
            } => {
                // Scaled from 10 points, since TeX's own fonts come in few sizes.
                let scale =
                    short(size * self.unit * 2.845 * if *face == Face::Mono { 1.143 } else { 1.0 });
                let font = ["\\sffamily", "\\sffamily\\bfseries", "\\ttfamily"][*face as usize];
                let anchor = match anchor {
                    Anchor::Start => "base west",
                    Anchor::Middle => "base",
                    Anchor::End => "base east",
                };
                let at = self.point(*at - 0.35 * size * Vec2::Y);
                format!(
                    "\\node[{name}, font={font}, scale={scale}, anchor={anchor}] at {at} {{{}}};",
                    plain(text, *face, signs)
                )
            }
        }
    }
}
