//! `export`.

use std::path::{Path, PathBuf};

use futures_lite::future::block_on;

use super::{
    Outcome,
    choices::{Scheduling, cell},
    console,
    linked::LinkedView,
    output::{Content, Overwriting},
    report::Ending,
    step::{Step, moment},
    stop::Stop,
    subject,
};
use crate::{
    figure::{
        Diagram, Overlay, Overlays, Subject, Theme, Viewpoint,
        diagram::{LaneOrder, UsualStep},
        export::{Animation, Film, Format, Layout, MAX_FRAMES, Pace, Page, numbered},
    },
    files::FileError,
    grid::{Cell, Shape},
    history::{Timeline, why::Chain},
    lesson::Lesson,
    observe::{Algorithm, EventKind, Setup, Trigger},
    opened::Opened,
    study::Progress,
    words::{count, grouped},
};

/// Room for the events that captions tell of.
const BUDGET: usize = 64 << 20;

const CANVAS: &str = "canvas";

fn views() -> Vec<&'static str> {
    [CANVAS]
        .into_iter()
        .chain(Diagram::all().iter().map(|diagram| diagram.name))
        .collect()
}

#[derive(clap::Args)]
#[command(mut_arg("scene", |scene| {
    scene.value_name("SCENE, RUN or LESSON").help("A scene, a saved run with its own protocol and schedule, or a lesson")
}))]
pub(super) struct Export {
    #[command(flatten)]
    subject: subject::Subject,
    /// The file to write: .svg, .pdf, .png, .tex or .gif
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The moment, or the last of a range [default: a scene's start, a run's saved step, a range's
    /// end]
    #[arg(long, value_name = "N|end")]
    step: Option<Step>,
    /// The first step of a range: a GIF, or numbered files in any other format [default for a GIF:
    /// 0]
    #[arg(long, value_name = "N")]
    from: Option<u64>,
    /// How a range spends its time; `story` implies a range [default: even]
    #[arg(long, value_enum)]
    pace: Option<Pace>,
    /// The most frames to spread evenly over a range [default: 60]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=MAX_FRAMES))]
    frames: Option<u64>,
    /// Frames a second, in a GIF or a story [default: 8]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=50))]
    fps: Option<u16>,
    /// The layers to draw, between commas; none if empty [default:
    /// components,tree,messages,chirality,comparison]
    #[arg(long, value_delimiter = ',', num_args = 0..=1)]
    overlays: Option<Vec<Overlay>>,
    /// What to draw [default: canvas]
    #[arg(long, value_parser = views())]
    view: Option<String>,
    /// The particle of interest: its lines are lit, its causes shaded, and its nearest comparison
    /// shown
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, value_parser = cell)]
    focus: Option<Cell>,
    /// The order of the lanes in space-time [default: a boundary until there are trees]
    #[arg(long, value_enum)]
    lanes: Option<LaneOrder>,
    /// The colours
    #[arg(long, value_enum, default_value_t)]
    theme: Theme,
    /// Pixels between neighbours, up to a scene of 12,000 a side [default: 80, or what fits 2,400]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(4..=400))]
    scale: Option<u16>,
    /// For a lesson: put each stop's note and answer under its slide
    #[arg(long)]
    handout: bool,
    /// Leave out the name and the caption
    #[arg(long)]
    bare: bool,
    /// Add a legend of the signs in the picture
    #[arg(long)]
    legend: bool,
    /// Leave out the background
    #[arg(long)]
    transparent: bool,
    #[command(flatten)]
    scheduling: Scheduling,
    #[command(flatten)]
    overwriting: Overwriting,
}

impl Export {
    fn export_lesson(&self, lesson: &Lesson, format: Format) -> Outcome {
        let chooses_a_moment = self.step.is_some()
            || self.from.is_some()
            || self.frames.is_some()
            || self.pace == Some(Pace::Story);
        let has_diagram = self.view.as_ref().is_some_and(|view| view != CANVAS);
        let chooses_a_look =
            self.overlays.is_some() || has_diagram || self.focus.is_some() || self.lanes.is_some();
        let chooses_a_page = self.bare || self.transparent;
        if format != Format::Pdf {
            return Err(self
                .subject
                .input
                .error("a lesson is exported as slides")
                .remedy("End the name in .pdf.")
                .into());
        } else if chooses_a_moment
            || chooses_a_look
            || chooses_a_page
            || self.subject.has_choices(&self.scheduling)
        {
            let error = self
                .subject
                .input
                .error("a lesson's stops have their own runs, moments and looks");
            return Err(error
                .remedy("Leave out all flags but --theme and --handout.")
                .into());
        }
        // Scripts may give these, so they are not refused.
        for (is_given, flag) in [
            (self.scale.is_some(), "--scale"),
            (self.legend, "--legend"),
            (self.fps.is_some(), "--fps"),
            (self.pace.is_some(), "--pace"),
            (self.view.is_some(), "--view"),
        ] {
            console::warn(is_given.then(|| {
                format!("{flag} is not used, since each stop fills a page and has its legend.")
            }));
        }
        let output = self.overwriting.prepare(
            &self.output,
            Content::Picture,
            Some(&self.subject.input.path),
        )?;
        let (deck, faults) =
            block_on(lesson.slides(self.theme, self.handout, &Progress::default()))
                .map_err(|cause| self.subject.input.error(cause))?;
        console::warn(deck.warning());
        output.write(&deck.finish())?;
        console::say(format!("Drew {}.", count(lesson.stops.len(), "page")));
        faults.iter().for_each(console::say);
        Ok(faults.is_empty())
    }

    /// Scripts may give such flags, so they are not refused.
    fn note_idle_flags(&self, format: Format, is_range: bool, diagram: Option<Diagram>) {
        let is_timed = format == Format::Gif || self.pace == Some(Pace::Story);
        let needs_range = "only one picture is drawn. For numbered frames, give --from 0 too";
        for (is_idle, flag, reason) in [
            (self.frames.is_some() && !is_range, "--frames", needs_range),
            (self.pace.is_some() && !is_range, "--pace", needs_range),
            (
                self.handout,
                "--handout",
                "only a lesson has notes and answers",
            ),
            (
                self.fps.is_some() && !is_timed,
                "--fps",
                "only a GIF or a story has a rate",
            ),
            (
                self.legend && diagram.is_some() && self.view.is_some(),
                "--legend",
                "only the canvas has a legend",
            ),
            (
                self.lanes.is_some() && diagram != Some(Diagram::SPACE_TIME),
                "--lanes",
                "only space-time has lanes",
            ),
        ] {
            console::warn(is_idle.then(|| format!("{flag} is not used, since {reason}.")));
        }
    }

    /// Flags override what a link says.
    fn viewpoint(&self, linked: Viewpoint, diagram: Option<Diagram>) -> Viewpoint {
        Viewpoint {
            overlays: self
                .overlays
                .clone()
                .map_or(linked.overlays, Overlays::from),
            focus: self.focus.or(linked.focus),
            diagram: if self.view.is_some() {
                diagram
            } else {
                linked.diagram
            },
            order: self.lanes.or(linked.order),
            ..linked
        }
    }

    fn layout(
        &self,
        view: &Viewpoint,
        chain: Chain,
        algorithm: &Algorithm,
        shape: &Shape,
    ) -> Layout {
        Layout {
            theme: self.theme,
            words: !self.bare,
            legend: self.legend,
            transparent: self.transparent,
            scale: self.scale.map(f32::from),
            with_canvas: self.view.is_none(),
            ..Layout::of_view(view, chain, algorithm, shape)
        }
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), FileError> {
        self.overwriting.output(path, Content::Picture).write(bytes)
    }

    /// Says whether all of it was written.
    fn save_film(
        &self,
        film: &Film,
        runs: (&mut Timeline, Option<&mut Timeline>),
        layout: &Layout,
        stop: &Stop,
    ) -> Result<bool, FileError> {
        let write = |path: &Path, bytes: &[u8]| self.write(path, bytes);
        let saved = stop.watch("frames", |progress| {
            block_on(film.save(runs, layout, &self.output, progress, write))
        })?;
        console::warn(saved.warning);
        let next = numbered(&self.output, saved.frames + 1);
        if saved.frames > 0 && next.exists() {
            console::say(format!(
                "warning: the frames from {} on are older ones.",
                next.display()
            ));
        }
        if saved.frames < film.frames() {
            let (written, all) = (grouped(saved.frames), count(film.frames(), "frame"));
            console::say(format!(
                "Interrupted. The export is incomplete: it wrote {written} of {all}."
            ));
        }
        Ok(saved.frames == film.frames())
    }

    pub(super) fn execute(self) -> Outcome {
        let format = Format::of(&self.output)?;
        let document = self.subject.input.document()?;
        if let Opened::Lesson(lesson) = &document {
            return self.export_lesson(lesson, format);
        }
        let (pace, fps) = (self.pace.unwrap_or_default(), self.fps.unwrap_or(8));
        let is_story = pace == Pace::Story;
        if is_story && self.frames.is_some() {
            return Err(
                "--pace story takes as many frames as it needs, so leave --frames out; --fps \
                 sets their rate"
                    .into(),
            );
        }
        let from = self
            .from
            .or((format == Format::Gif || is_story).then_some(0));
        let animation = Animation {
            from: 0,
            to: 0,
            pace,
            frames: self.frames.unwrap_or(60),
            frames_a_second: fps,
        };
        let files = match from.filter(|_| format != Format::Gif) {
            Some(_) => (1..=animation.most_frames())
                .map(|number| numbered(&self.output, number))
                .collect(),
            None => vec![self.output.clone()],
        };
        for path in &files {
            self.overwriting
                .prepare(path, Content::Picture, Some(&self.subject.input.path))?;
        }
        let save = |page: Page| {
            console::warn(page.warning(format));
            self.write(&self.output, &page.to_bytes(&self.output)?)
        };
        let diagram = self.view.clone().and_then(|view| {
            Diagram::all()
                .iter()
                .copied()
                .find(|diagram| diagram.name == view)
        });
        let mut linked = LinkedView::of(&self.subject.input.path, BUDGET)?;
        let view = self.viewpoint(linked.view.clone(), diagram);
        self.note_idle_flags(format, from.is_some(), view.diagram);
        let is_at_start = from.is_none() && self.step.is_none();
        if is_at_start
            && diagram.is_none()
            && matches!(&document, Opened::Scene(import) if import.scene.shape().parts().len() != 1)
        {
            let scene = self.subject.input.scene_of(document)?;
            let shape = scene.shape();
            let layout = self.layout(&view, Chain::default(), &Setup::default().algorithm, &shape);
            save(Page::of_moment(
                Subject::Draft(&scene, &shape, Some(&shape.grey_components())),
                None,
                &layout,
            ))?;
            return Ok(true);
        }
        let (mut timeline, end) = self.subject.timeline(document, &self.scheduling, BUDGET)?;
        if let Some(lack) = diagram.and_then(|diagram| timeline.setup().algorithm.lacks(diagram)) {
            return Err(lack.into());
        }
        if let Some(cell) = self
            .focus
            .filter(|&cell| timeline.view().network().shape.at(cell).is_none())
        {
            return Err(
                format!("--focus names {cell}, where there is no particle at the start").into(),
            );
        }
        let chain = linked.chain(&mut timeline)?;
        let layout = self.layout(
            &view,
            chain,
            &timeline.setup().algorithm,
            &timeline.view().network().shape,
        );
        let stop = Stop::at_signal();
        let default = match (
            diagram.map(|diagram| diagram.usual_step),
            timeline.destination(),
        ) {
            _ if from.is_some() => None,
            (Some(UsualStep::Last), Some(0)) => None,
            (Some(UsualStep::First(events)), Some(0)) if is_at_start => {
                Some(first_of(events, &mut timeline, &stop))
            }
            _ if linked.is_drawing => Some(0),
            (_, step) => step,
        };
        let last = match self.step.map_or(default, Step::number) {
            Some(step) => moment(&mut timeline, Some(step), &stop)?,
            None => {
                timeline.head_for(end);
                stop.finish(&mut timeline);
                timeline.execution().clone()
            }
        };
        if let Some(departure) = timeline.departure() {
            console::say(format!("{departure} Nothing was drawn."));
            return Ok(false);
        } else if stop.cause().is_some() {
            console::say("Interrupted. Nothing was drawn.");
            return Ok(false);
        }
        let ending = Ending::of(&timeline, last.step(), None);
        if self.step.map_or(default, Step::number).is_none() {
            ending.say_limit(&last, Some(end));
        }
        match from {
            None if layout.diagram.is_some() || linked.left().is_some() => {
                timeline.seek(last.step());
                if let Some(left) = linked.aim_left(&timeline) {
                    stop.finish(left);
                }
                save(Page::of_runs(&timeline, linked.left(), &layout))?;
            }
            None => save(Page::of_moment(
                Subject::Run(&last),
                Some(timeline.log()),
                &layout,
            ))?,
            Some(from) if from > last.step() => {
                return Err(
                    format!("--from {from} is after the last step, {}", last.step()).into(),
                );
            }
            Some(from) => {
                let film = Animation {
                    from,
                    to: last.step(),
                    ..animation
                }
                .film(&timeline);
                let film = film.map_err(|cause| FileError::new(self.output.display(), cause))?;
                if !self.save_film(&film, (&mut timeline, linked.other_run()), &layout, &stop)? {
                    return Ok(false);
                }
                console::say(format!(
                    "Drew {} of steps {from} to {}.",
                    count(film.frames(), "frame"),
                    last.step()
                ));
                if format == Format::Gif && 100 % fps != 0 {
                    let short = 100 / fps;
                    console::say(format!(
                        "A GIF rounds to hundredths of a second, so frames last {short} or {} \
                         of them, for {fps} a second on average.",
                        short + 1
                    ));
                }
            }
        }
        Ok(ending.say_faults(&last))
    }
}

/// The step of the first such event, or else the last step.
fn first_of(events: &[EventKind], timeline: &mut Timeline, stop: &Stop) -> u64 {
    timeline.search_ahead(
        events
            .iter()
            .map(|&kind| Trigger::Event(Some(kind)))
            .collect(),
        u64::MAX,
    );
    stop.finish(timeline);
    timeline.step()
}
