//! The outline of the election, the pseudocode of one procedure, and the results that bear on it.

use std::collections::BTreeMap;

use hexx::Vec2;

use super::{
    Act, Facts, Medium, Sheet,
    sheet::{BODY, SMALL, STRONG, at, fitted},
};
use crate::{
    figure::{Anchor, Face, Ink, Symbol, lettering},
    observe::Trigger,
    protocol::{Goal, Line, Listing, Outline, ProcedureId, Role},
    words::{count, grouped},
};

const ROW: f32 = 22.0;

struct Writer<'a> {
    sheet: &'a mut Sheet,
    facts: Facts<'a>,
    outline: &'a Outline,
    /// How many particles have just run each line.
    counts: BTreeMap<Line, usize>,
    lit: Vec<Line>,
    /// The lit lines are not the selected particle's.
    lights_others: bool,
    down: f32,
}

pub(super) fn draw(sheet: &mut Sheet, facts: Facts) {
    let (view, focus) = (facts.run.view(), facts.focus());
    let (mut counts, mut lit) = (BTreeMap::new(), Vec::new());
    for (particle, lines) in if facts.choices.is_fast {
        Vec::new()
    } else {
        view.lines_run()
    } {
        for &line in &lines {
            *counts.entry(line).or_default() += 1;
        }
        if focus == Some(particle) {
            lit = lines;
        }
    }
    // Such as the winner of a comparison that the other end has just finished.
    let is_in_the_news = facts
        .run
        .log()
        .at(facts.run.step())
        .iter()
        .any(|event| event.particle == focus);
    let lights_others = focus.is_none() || (lit.is_empty() && is_in_the_news);
    if !facts.look.lines.is_empty() {
        lit.clone_from(&facts.look.lines);
    } else if lights_others {
        lit = counts.keys().copied().collect();
    }
    let outline = &facts.run.setup().algorithm.description.outline;
    let mut writer = Writer {
        sheet,
        facts,
        outline,
        counts,
        lit,
        lights_others,
        down: 0.0,
    };
    let shown = writer.procedure_to_show();
    let Some(procedure) = writer.outline.get(shown) else {
        return;
    };
    // The lines that a lesson is about get all of a slide's room.
    let is_crowded = facts.choices.medium == Medium::Slide && !facts.look.lines.is_empty();
    // A file has no chapters, and may have more functions than would fit. Its editor lists them.
    if !is_crowded && !writer.is_file() {
        writer.chapters(procedure.chapter);
        writer.siblings(procedure.chapter, shown);
    }
    writer.procedure(shown, procedure);
    if facts.choices.medium == Medium::Workbench {
        writer.hints();
    }
    if facts.choices.medium != Medium::Slide {
        writer.results(procedure);
        writer.origin();
    }
    writer.sheet.size.y = writer.down + 6.0;
}

impl Writer<'_> {
    fn width(&self) -> f32 {
        self.sheet.size.x
    }

    fn is_file(&self) -> bool {
        self.outline.is_source() || self.facts.run.setup().algorithm.description.file.is_some()
    }

    fn row(&self, height: f32) -> [Vec2; 2] {
        [at(0.0, self.down), at(self.width(), self.down + height)]
    }

    fn procedure_to_show(&self) -> ProcedureId {
        let view = self.facts.run.view();
        let busiest = || {
            let mut busy: BTreeMap<_, usize> = BTreeMap::new();
            for particle in view.network().shape.particles() {
                *busy.entry(view.procedure(particle)).or_default() +=
                    usize::from(view.wait(particle).is_some());
            }
            busy.into_iter()
                .max_by_key(|&(_, particles)| particles)
                .map(|(procedure, _)| procedure)
        };
        let told = self
            .facts
            .look
            .remark
            .as_ref()
            .and_then(|remark| remark.procedure);
        let shown = (self.facts.choices.procedure.or(told))
            .or_else(|| self.lit.iter().map(|line| line.procedure).max())
            .or_else(|| self.facts.focus().map(|focus| view.procedure(focus)))
            .or_else(busiest);
        shown
            .filter(|&shown| self.outline.get(shown).is_some())
            .unwrap_or_default()
    }

    fn heading(&mut self, left: &str, right: &str) {
        let y = self.down + 14.0;
        self.sheet.text(
            Ink::Faint,
            (Face::Bold, 11.5),
            Anchor::Start,
            at(4.0, y),
            left,
        );
        self.sheet.text(
            Ink::Faint,
            (Face::Regular, 11.5),
            Anchor::End,
            at(self.width() - 6.0, y),
            right,
        );
        self.down += 24.0;
    }

    fn tick(&mut self, ink: Ink, middle: Vec2) {
        self.sheet
            .rule(ink, 1.8, middle + at(-4.5, 0.0), middle + at(-1.2, 3.8));
        self.sheet
            .rule(ink, 1.8, middle + at(-1.8, 3.8), middle + at(4.5, -4.0));
    }

    fn chapters(&mut self, shown: usize) {
        let view = self.facts.run.view();
        let procedures = || {
            view.network()
                .shape
                .particles()
                .map(|particle| view.procedure(particle))
        };
        let [rear, front] = [procedures().min(), procedures().max()]
            .map(|end| Some(self.outline.get(end?)?.chapter));
        let is_election = self.facts.run.setup().algorithm.description.goal == Goal::Leader;
        // On a phone they would squeeze the titles.
        let has_costs = self.width() >= 300.0;
        self.heading(
            if is_election {
                "THE WHOLE ELECTION"
            } else {
                "THE WHOLE ALGORITHM"
            },
            if has_costs { "activation units" } else { "" },
        );
        for (place, chapter) in self.outline.chapters.iter().enumerate() {
            let (row, y) = (self.row(ROW), self.down + ROW / 2.0);
            if place == shown {
                self.sheet.ground(Ink::AccentWash, row, 5.0);
            }
            let state = if view.is_silent() || Some(place) < rear {
                self.tick(Ink::Success, at(11.0, y));
                "is over"
            } else if Some(place) <= front {
                self.sheet
                    .symbol(Ink::Accent, Symbol::Arrowhead, at(11.0, y), at(4.5, 0.0));
                "is under way"
            } else {
                "is still to come"
            };
            let cost = self.sheet.text(
                Ink::Faint,
                BODY,
                Anchor::End,
                at(self.width() - 6.0, y),
                if has_costs { &chapter.cost } else { "" },
            );
            let (title, font) = (
                format!("{}  {}", place + 1, chapter.title),
                if place == shown { STRONG } else { BODY },
            );
            self.sheet.text(
                Ink::Text,
                fitted(font, &title, self.width() - cost - 36.0),
                Anchor::Start,
                at(22.0, y),
                &title,
            );
            let first = self
                .outline
                .procedures()
                .find(|(_, procedure)| procedure.chapter == place);
            self.sheet.spot(
                row,
                format!("“{}” {state}", chapter.title),
                &[],
                first.map(|(id, ..)| Act::Open(id)),
            );
            self.down += ROW;
        }
    }

    /// The procedures of a chapter that has several.
    fn siblings(&mut self, chapter: usize, shown: ProcedureId) {
        let siblings: Vec<_> = self
            .outline
            .procedures()
            .filter(|(_, procedure)| procedure.chapter == chapter)
            .collect();
        if siblings.len() < 2 {
            return;
        }
        let width = (self.width() - 22.0) / siblings.len() as f32;
        for (place, (id, procedure)) in siblings.into_iter().enumerate() {
            let low = at(22.0 + width * place as f32, self.down + 4.0);
            let chip = [low, low + at(width - 4.0, 21.0)];
            let is_lit = self.lit.iter().any(|line| line.procedure == id);
            self.sheet
                .ground(if is_lit { Ink::Highlight } else { Ink::Well }, chip, 10.0);
            if id == shown {
                self.sheet.rim(Ink::Accent, chip, 10.0);
            }
            self.sheet.text(
                Ink::Text,
                SMALL,
                Anchor::Middle,
                chip[0].midpoint(chip[1]),
                procedure.name,
            );
            self.sheet.spot(
                chip,
                format!("Show {}", procedure.title),
                &[],
                Some(Act::Open(id)),
            );
        }
        self.down += 26.0;
    }

    fn procedure(&mut self, id: ProcedureId, procedure: &Listing) {
        let y = self.down + 20.0;
        let title = self.sheet.text(
            Ink::Text,
            (Face::Bold, 14.5),
            Anchor::Start,
            at(4.0, y),
            &procedure.title,
        );
        if title + 100.0 < self.width() && self.facts.choices.medium != Medium::Slide {
            self.sheet.text(
                Ink::Faint,
                (Face::Regular, 11.5),
                Anchor::End,
                at(self.width() - 6.0, y),
                "particles here",
            );
        }
        self.down += 31.0;
        if self.facts.choices.medium != Medium::Slide {
            self.down += 5.0
                + self.sheet.paragraph(
                    Ink::Faint,
                    SMALL,
                    at(4.0, self.down),
                    self.width() - 10.0,
                    &procedure.gist,
                );
        }
        for line in self.outline.lines().filter(|line| line.procedure == id) {
            self.line(line);
        }
    }

    fn line(&mut self, line: Line) {
        let indented = self.outline.text(line);
        let text = indented.trim();
        // A file's lines are numbered through the whole of it, so they need more digits.
        let gutter = if self.is_file() { 34.0 } else { 22.0 };
        let number = at(gutter / 2.0, self.down + 2.0 + 0.65 * BODY.1);
        let left = gutter + 4.0 + 6.0 * (indented.len() - indented.trim_start().len()) as f32;
        let runners = self.counts.get(&line).copied();
        let space = self.width() - left - 26.0;
        let height = 1.3 * BODY.1 * lettering::wrap(text, BODY, space).len() as f32 + 4.0;
        let ([low, high], y) = (self.row(height), number.y);
        if self.lit.contains(&line) {
            self.sheet.ground(Ink::Highlight, [low, high], 5.0);
        }
        let breaks = self
            .facts
            .choices
            .breakpoints
            .contains(&Trigger::Line(line));
        if breaks {
            let half = at(gutter / 2.0 - 2.0, 9.0);
            self.sheet
                .ground(Ink::Alarm, [number - half, number + half], 9.0);
        }
        self.sheet.text(
            if breaks { Ink::Panel } else { Ink::Faint },
            SMALL,
            Anchor::Middle,
            number,
            &line.number.to_string(),
        );
        self.sheet
            .paragraph(Ink::Text, BODY, at(left, self.down + 2.0), space, text);
        if let Some(runners) = runners {
            let short = if runners < 1000 {
                grouped(runners as u64)
            } else {
                format!("{}k", runners / 1000)
            };
            self.sheet.text(
                Ink::Accent,
                (Face::Bold, 12.5),
                Anchor::End,
                at(self.width() - 5.0, y),
                &short,
            );
        }
        let words = format!(
            "{} the breakpoint on {line}",
            if breaks { "Remove" } else { "Set" }
        );
        self.sheet.spot(
            [low, at(gutter, high.y)],
            words,
            &[],
            Some(Act::Break(line)),
        );
        let now =
            runners.map(|runners| format!(" In this step, {} did.", count(runners, "particle")));
        let words = format!(
            "Go to the next step that runs {line}; with Shift, the previous.{}",
            now.unwrap_or_default()
        );
        self.sheet
            .spot([at(gutter, low.y), high], words, &[], Some(Act::Run(line)));
        self.down += height;
    }

    fn results(&mut self, procedure: &Listing) {
        let (run, execution) = (self.facts.run, self.facts.run.execution());
        let checks = run
            .setup()
            .algorithm
            .description
            .checks
            .iter()
            .filter(|check| procedure.checks.contains(&check.name));
        for (place, check) in checks.enumerate() {
            if place == 0 {
                self.down += 4.0;
                self.heading("WHAT MUST HOLD", "");
            }
            let (top, middle) = (self.down, at(11.0, self.down + 9.0));
            let failure = execution
                .failures()
                .iter()
                .find(|failure| failure.check == check.name);
            let words = if let Some(failure) = failure {
                for slope in [-4.0, 4.0] {
                    self.sheet.rule(
                        Ink::Alarm,
                        2.2,
                        middle - at(4.0, slope),
                        middle + at(4.0, slope),
                    );
                }
                format!("The check {failure}.")
            } else if check.at_silence && !execution.is_silent() {
                self.sheet.ring(Ink::Faint, 1.3, middle, 4.0);
                format!("The check {} is judged at silence.", check.name)
            } else {
                self.tick(Ink::Success, middle);
                format!("The check {} has held so far.", check.name)
            };
            let cited = self.sheet.text(
                Ink::Text,
                (Face::Bold, 12.5),
                Anchor::Start,
                at(26.0, middle.y),
                check.paper.unwrap_or(""),
            );
            let gap = if cited > 0.0 { 8.0 } else { 0.0 };
            self.sheet.text(
                Ink::Faint,
                SMALL,
                Anchor::Start,
                at(26.0 + cited + gap, middle.y),
                check.name,
            );
            self.down += 22.0
                + self.sheet.paragraph(
                    Ink::Text,
                    SMALL,
                    at(26.0, top + 17.0),
                    self.width() - 30.0,
                    &check.claim,
                );
            let act = failure.map(|failure| Act::Seek(failure.step));
            self.sheet
                .spot([at(0.0, top), at(self.width(), self.down)], words, &[], act);
        }
    }

    fn origin(&mut self) {
        let algorithm = &self.facts.run.setup().algorithm;
        let about = if self.is_file() {
            "WHAT IT DOES"
        } else {
            "WHOSE IT IS"
        };
        for (heading, text) in [
            ("IT ASSUMES", algorithm.description.needs().join(", ")),
            (about, algorithm.description.source.clone()),
        ] {
            if !text.is_empty() {
                self.heading(heading, "");
                self.down += 2.0
                    + self.sheet.paragraph(
                        Ink::Text,
                        SMALL,
                        at(4.0, self.down),
                        self.width() - 10.0,
                        &text,
                    );
            }
        }
    }

    fn link(&mut self, words: &str, name: &str, act: Act) {
        let (row, y) = (self.row(20.0), self.down + 10.0);
        let width = self
            .sheet
            .text(Ink::Text, SMALL, Anchor::Start, at(4.0, y), words);
        self.sheet.text(
            Ink::Accent,
            (Face::Bold, 12.5),
            Anchor::Start,
            at(width + 12.0, y),
            name,
        );
        self.sheet
            .spot(row, name.into(), self.facts.focus().as_slice(), Some(act));
        self.down += 22.0;
    }

    fn hints(&mut self) {
        self.down += 6.0;
        if let Some(focus) = self.facts.focus() {
            let view = self.facts.run.view();
            let cell = view.place(focus).head;
            let words = if !self.facts.look.lines.is_empty() {
                "The lesson has lit these lines.".into()
            } else if self.lit.is_empty() {
                format!("{cell} did not act in this step.")
            } else if self.lights_others {
                "Others ran the lit lines.".into()
            } else {
                format!("{cell} ran the lit lines.")
            };
            self.link(&words, "Inspect it", Act::Inspect);
            let decider = self.facts.run.setup().algorithm.description.decider;
            let has_won = || {
                self.facts
                    .run
                    .log()
                    .until(self.facts.run.step())
                    .iter()
                    .any(|event| Some(event.kind) == decider)
            };
            if view.role(focus) == Role::Leader && has_won() {
                self.link("Why does it lead?", "Deciding comparison", Act::Decider);
            }
        }
        let hint =
            "Click a line to go to the next step that runs it, or its number to break there.";
        self.down += self.sheet.paragraph(
            Ink::Faint,
            SMALL,
            at(4.0, self.down),
            self.width() - 10.0,
            hint,
        );
    }
}
