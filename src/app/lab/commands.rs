//! When each command applies, whether it is switched on, and what it does.

use super::{Beside, Heading, Lab, Mode, Purpose, Request, SPEEDS, Stride, Symmetry, Why, frame_of};
use crate::{
    Seed,
    app::{camera::Camera, command::Command, dialogs::Dialog},
    engine::{Schedule, SchedulerKind},
    figure::Theme,
    grid::Chirality,
    lesson::Lesson,
    observe::Trigger,
    opened::Opened,
    protocol::common_direction::Side,
    scene::Scene,
};

/// The entry after one in a list, going round.
fn after<T: Copy + PartialEq>(list: &[T], entry: T) -> T {
    list[list.iter().position(|&other| other == entry).map_or(0, |place| (place + 1) % list.len())]
}

impl Lab {
    pub(in crate::app) fn can(&self, command: Command) -> bool {
        let (run, is_drawing) = (self.shown_run(), self.mode == Mode::Draw);
        let can_go = |heading| {
            run.is_some_and(|run| match (heading, run.destination()) {
                (Heading::Back, step) => step != Some(0),
                (Heading::Forward, step) => step.is_none() || step != run.end(),
            })
        };
        let has_pieces = !self.editor.shape().is_empty() || !self.editor.scene().obstacles.is_empty();
        match command {
            Command::Recover => self.papers.has_abandoned_work,
            Command::Undo | Command::Redo => self.editor.can_travel(command == Command::Undo),
            Command::Cut | Command::Delete => is_drawing && !self.selection.is_empty(),
            Command::Copy | Command::SelectAll => has_pieces,
            Command::Rotate(_) | Command::Mirror => is_drawing && (has_pieces || self.brush.floating.is_some()),
            Command::Place => self.brush.floating.is_some(),
            Command::SetChirality(_) => is_drawing && !self.editor.shape().is_empty(),
            Command::NextSymmetry => is_drawing,
            Command::ZoomInterface(Heading::Forward) => self.settings.zoom_percent < 200,
            Command::ZoomInterface(Heading::Back) => self.settings.zoom_percent > 70,
            Command::PinBeside => run.is_some() || self.beside.is_some(),
            Command::SwapSides => run.is_some() && self.beside.is_some(),
            Command::SaveRun | Command::OpenBeside | Command::ZoomTimeline(_) | Command::Play | Command::GoTo => {
                run.is_some()
            }
            Command::Bookmark | Command::NextStride | Command::NextScheduler | Command::NextSeed | Command::Tab(_) => {
                run.is_some()
            }
            Command::PlayBackwards | Command::Start => can_go(Heading::Back),
            Command::End => can_go(Heading::Forward),
            Command::Step(heading, stride) => {
                can_go(heading)
                    && (stride.unwrap_or(self.playback.stride) != Stride::Activity || self.focus().is_some())
            }
            Command::ToBookmark(heading) => self.bookmark_towards(heading).is_some(),
            Command::ToBreakpoint(heading) => can_go(heading) && !self.breakpoints.is_empty(),
            Command::Activate => !self.enabled_selection().is_empty(),
            Command::Hold => can_go(Heading::Forward) && self.focus().is_some(),
            Command::NextBranch => run.is_some_and(|run| run.branches().len() > 1),
            Command::BreakHere => run.is_some() && self.focus().is_some(),
            Command::Why => self.obvious_question().is_some(),
            Command::Decider => self.decider().is_some(),
            Command::Trials => run.is_some() && self.job.is_none(),
            Command::Page(heading) => self.class.as_ref().map_or(can_go(heading), |class| class.can_turn(heading)),
            Command::ReturnToStop | Command::CloseLesson => self.class.is_some(),
            _ => true,
        }
    }

    /// Whether a command that is a switch or one of a choice is on.
    pub(in crate::app) fn is_on(&self, command: Command) -> Option<bool> {
        Some(match command {
            Command::Mode(mode) => self.mode == mode,
            Command::Tool(tool) => self.mode == Mode::Draw && self.brush.tool == tool,
            Command::Tab(tab) => self.tab == tab,
            Command::Overlay(overlay) => self.look.overlays.has(overlay),
            Command::OtherDirection => self.look.round == Chirality::Clockwise,
            Command::OtherRing => self.look.copy == Side::Incoming,
            Command::Theme => self.settings.theme == Theme::Dark,
            Command::PinBeside => self.beside.is_some(),
            Command::BreakHere => {
                self.focus().is_some_and(|focus| self.breakpoints.contains(&Trigger::Activated(focus)))
            }
            _ => return None,
        })
    }

    pub(super) fn perform(&mut self, command: Command) {
        match command {
            Command::New => {
                self.show_document(Opened::of_scene(Scene::default()), None);
                self.mode = Mode::Draw;
            }
            Command::Open => self.choose_file(Purpose::Open),
            Command::Gallery => self.dialog = Some(Dialog::gallery()),
            Command::Generate => self.dialog = Some(Dialog::generator()),
            Command::Save => self.save(),
            Command::SaveAs => self.choose_file(Purpose::SaveScene),
            Command::SaveRun => self.choose_file(Purpose::SaveRun),
            Command::Export => self.dialog = Some(Dialog::export(self.shown_run())),
            Command::Recover => self.recover(),
            Command::Quit => self.quit(),

            Command::Undo | Command::Redo => self.travel(command == Command::Undo),
            Command::Cut => {
                self.copy();
                self.delete_selection();
            }
            Command::Copy => self.copy(),
            Command::Paste => self.outside.paste = true,
            Command::SelectAll => self.select(self.all_cells()),
            Command::Delete => self.delete_selection(),
            Command::Rotate(heading) => self.transform(|piece, centre| piece.rotated(centre, heading.sign())),
            Command::Mirror => self.transform(|piece, centre| piece.mirrored(centre)),
            Command::Place => self.place(),
            Command::SetChirality(chirality) => self.set_chirality(chirality),
            Command::Tool(tool) => {
                self.set_mode(Mode::Draw);
                self.brush.tool = tool;
            }
            Command::NextSymmetry => self.brush.symmetry = after(&Symmetry::ALL, self.brush.symmetry),

            Command::Mode(mode) => self.set_mode(mode),
            Command::Fit => self.fit(),
            Command::Zoom(heading) => self.camera.zoom(1.4_f32.powi(heading.sign()), self.camera.canvas.center()),
            Command::ZoomTimeline(heading) => self.zoom_timeline(2_f64.powi(heading.sign()), None),
            Command::ZoomInterface(heading) => {
                self.settings.zoom_percent =
                    self.settings.zoom_percent.saturating_add_signed(10 * heading.sign() as i16);
            }
            Command::Theme => self.settings.theme = after(&[Theme::Light, Theme::Dark], self.settings.theme),
            Command::Present => self.present(!self.presenting),
            Command::Tab(tab) => self.tab = tab,
            Command::Overlay(overlay) => {
                self.look.overlays.toggle(overlay);
                if self.class.is_none() {
                    self.settings.overlays = self.look.overlays;
                }
            }
            Command::OtherDirection => self.look.round = self.look.round.flipped(),
            Command::OtherRing => self.look.copy = after(&Side::BOTH, self.look.copy),
            Command::PinBeside => self.pin_beside(),
            Command::OpenBeside => self.choose_file(Purpose::OpenBeside),
            Command::SwapSides => self.swap_sides(),

            Command::Play => self.play(Heading::Forward),
            Command::PlayBackwards => self.play(Heading::Back),
            Command::Step(heading, stride) => self.stride(heading, stride.unwrap_or(self.playback.stride)),
            Command::NextStride => self.playback.stride = after(&Stride::ALL, self.playback.stride),
            Command::Start => self.go(|run| run.head_for(0)),
            Command::End => self.go(|run| run.head_for(u64::MAX)),
            // Presenter mode has no field to type in.
            Command::GoTo => (self.presenting, self.playback.wants_step_field) = (false, true),
            Command::Speed(heading) => {
                let notch = self.speed_notch().saturating_add_signed(heading.sign() as isize);
                self.set_speed(SPEEDS[notch.min(SPEEDS.len() - 1)]);
            }
            Command::Bookmark => self.toggle_bookmark(),
            Command::ToBookmark(heading) => {
                self.bookmark_towards(heading).into_iter().for_each(|step| self.visit(step, None))
            }

            Command::Activate => self.activate(),
            Command::Hold => self.hold(),
            Command::NextScheduler => {
                let now = self.schedule_in_force().clone();
                self.reschedule(Schedule { scheduler: after(SchedulerKind::ALL, now.scheduler), ..now });
            }
            Command::NextSeed => {
                let now = self.schedule_in_force().clone();
                self.reschedule(Schedule { seed: Seed(now.seed.0.wrapping_add(1)), ..now });
            }
            Command::NextBranch => {
                let next = self.run.as_ref().map(|run| (run.current_branch() + 1) % run.branches().len());
                self.switch_branch(next.unwrap_or(0));
            }
            Command::BreakHere => {
                self.focus().into_iter().for_each(|focus| self.toggle_breakpoint(Trigger::Activated(focus)))
            }
            Command::ToBreakpoint(heading) => self.seek_breakpoint(heading),
            Command::Why => self.obvious_question().into_iter().for_each(|question| self.ask_why(question)),
            Command::Decider => self.seek_decider(),
            Command::Trials => self.start_trials(),
            Command::Sweep => self.dialog = Some(Dialog::sweep()),

            Command::Page(heading) if self.class.is_some() => self.turn_page(heading),
            Command::Page(heading) => self.stride(heading, Stride::Event),
            Command::FirstLesson => {
                self.handle(Request::Show(Box::new(Opened::Lesson(Lesson::built_in()[0].clone())), None))
            }
            Command::ReturnToStop => self.handle(Request::Stop(self.class.as_ref().map_or(0, |class| class.index))),
            Command::CloseLesson => self.close_lesson(),
            Command::Help => self.dialog = Some(Dialog::Help),
            Command::Escape => self.escape(),
        }
    }

    pub(super) fn set_mode(&mut self, mode: Mode) {
        if std::mem::replace(&mut self.mode, mode) != mode {
            self.pause();
            self.brush.floating = None;
            self.select([]);
            self.presenting &= mode == Mode::Run;
            // The canvas is smaller beside a run's panels, and must not crop what was all in sight.
            let (frame, scene) = (self.camera.frame(), self.editor.scene());
            if mode == Mode::Run && scene.particles.iter().all(|particle| frame.shows(particle.at)) {
                self.fit();
            }
        }
    }

    fn fit(&mut self) {
        self.camera.target = Some(frame_of(self.editor.scene()));
        self.beside.iter_mut().for_each(|beside| beside.camera.target = Some(frame_of(&beside.run.setup().scene)));
    }

    fn present(&mut self, on: bool) {
        self.set_mode(Mode::Run);
        (self.presenting, self.settings.welcomed) = (on, true);
        if self.camera.target.is_none() {
            self.fit();
        }
    }

    fn pin_beside(&mut self) {
        if self.beside.take().is_none() {
            let copy = self.run.as_ref().map(|run| run.to_saved().restore(self.budget()));
            self.beside = copy.map(Beside::new);
            self.tell("This run is pinned on the left. Change the protocol, schedule or scene for the right.");
        }
        self.fit();
    }

    /// Backs out of the most recent thing there is to back out of.
    fn escape(&mut self) {
        if self.cancel_gesture() {
            self.notice = None;
        } else if self.playback.heading.is_some() || self.run.as_ref().is_some_and(|run| run.is_busy()) {
            self.pause();
        } else if self.presenting {
            self.present(false);
        } else if self.notice.take().is_none() && self.job.take().is_none() {
            self.why = Why::default();
            self.select([]);
        }
    }
}

impl Beside {
    pub(super) fn new(run: crate::history::Timeline) -> Self {
        Self { camera: Camera::on(frame_of(&run.setup().scene)), run, marks_twins: false }
    }
}
