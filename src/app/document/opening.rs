//! Putting another document on show.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::{ChooseFile, Document, IfNothingIsLost, Stake};
use crate::{
    app::{
        command::{Command, Mode},
        frame::{EachFrame, Egui, Phase},
        notice::Notice,
        platform::{Arrived, Settings},
        queue::{Queue, Request},
        ui::dialog::{Dialog, Prompt},
    },
    engine::Schedule,
    files::Reading,
    observe::{Algorithm, Setup},
    opened::{Opened, link_in_file},
    scene::{Scene, gallery},
};

/// The protocols of the library's user.
#[derive(Resource, Default)]
pub(crate) struct OwnProtocols(pub(crate) Vec<Algorithm>);

#[derive(Event, Clone)]
pub(crate) struct OpenFile(pub(crate) PathBuf);

/// In a reading that the user has chosen, after the file was refused without one.
#[derive(Event, Clone)]
struct OpenAs(PathBuf, Reading);

#[derive(Event, Clone)]
struct ShowFile(PathBuf, Reading);

/// Replaces the document with no question. A lesson and a protocol file are left to their own
/// plugins.
#[derive(Event, Clone)]
pub(crate) struct Show {
    pub(crate) opened: Opened,
    pub(crate) path: Option<PathBuf>,
    mode: Option<Mode>,
    /// Where a lesson begins.
    pub(crate) stop: usize,
}

impl Show {
    pub(crate) fn new(opened: Opened, path: Option<PathBuf>) -> Self {
        let path = path
            .filter(|path| path.is_file())
            .map(|path| path.canonicalize().unwrap_or(path));
        let mode = (!matches!(opened, Opened::Scene(_))).then_some(Mode::Run);
        Self {
            opened,
            path,
            mode,
            stop: 0,
        }
    }

    pub(crate) fn at_stop(self, stop: usize) -> Self {
        Self { stop, ..self }
    }

    pub(crate) fn scene(scene: Scene) -> Self {
        Self::new(Opened::of_scene(scene), None)
    }

    /// This, after a question about anything that it would lose.
    pub(crate) fn guarded(self) -> IfNothingIsLost {
        IfNothingIsLost(self.stake(), Request::of(self))
    }

    fn stake(&self) -> Stake {
        match self.opened {
            Opened::Lesson(_) => Stake::Both,
            Opened::Protocol(..) => Stake::Nothing,
            _ => Stake::Document,
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<OwnProtocols>()
        .add_observer(obey)
        .add_observer(suggest)
        .add_observer(take_arrived_file)
        .add_observer(open_file)
        .add_observer(open_as)
        .add_observer(show_file)
        .add_observer(show)
        .add_systems(EachFrame, take_dropped_file.in_set(Phase::Input));
}

/// Not behind a dialog, whose answer would then act on another document.
fn take_dropped_file(egui: Res<Egui>, dialog: Res<Dialog>, queue: Res<Queue>) {
    if let Some(file) = egui
        .input(|input| input.raw.dropped_files.first().cloned())
        .filter(|_| !dialog.is_open())
    {
        queue.ask(Arrived::File(file.path().to_owned()));
    }
}

fn take_arrived_file(arrived: On<Arrived>, queue: Res<Queue>) {
    if let Arrived::File(path) = &*arrived {
        queue.follow(OpenFile(path.clone()));
    }
}

fn suggest(
    request: On<ChooseFile>,
    document: Res<Document>,
    settings: Res<Settings>,
    mut commands: Commands,
) {
    let folder = document.folder().or(settings
        .recent
        .first()
        .and_then(|path| Path::new(path).parent()));
    commands.trigger(request.suggesting(document.name(), folder.map(Path::to_owned)));
}

fn obey(command: On<Command>, queue: Res<Queue>) {
    match *command {
        Command::New => queue.follow(
            Show {
                mode: Some(Mode::Draw),
                ..Show::scene(Scene::default())
            }
            .guarded(),
        ),
        Command::Open => queue.follow(ChooseFile::to_open(|path| Request::of(OpenFile(path)))),
        _ => {}
    }
}

fn open_file(request: On<OpenFile>, queue: Res<Queue>) {
    match link_in_file(&request.0) {
        Some(address) => queue.follow(Arrived::Link(address)),
        None => queue.follow(OpenAs(request.0.clone(), Reading::default())),
    }
}

/// The file is read before the question, so that a bad one is refused first, and again after it,
/// since saving may have changed it.
fn open_as(request: On<OpenAs>, own: Res<OwnProtocols>, queue: Res<Queue>) {
    let OpenAs(path, reading) = request.clone();
    if let Some(show) = read(&path, reading, &own, &queue) {
        queue.follow(IfNothingIsLost(
            show.stake(),
            Request::of(ShowFile(path, reading)),
        ));
    }
}

fn show_file(request: On<ShowFile>, own: Res<OwnProtocols>, queue: Res<Queue>) {
    if let Some(show) = read(&request.0, request.1, &own, &queue) {
        queue.follow(show);
    }
}

fn read(path: &Path, reading: Reading, own: &OwnProtocols, queue: &Queue) -> Option<Show> {
    let again = |reading| Request::of(OpenAs(path.to_owned(), reading));
    let opened = Opened::find_as(path, reading, &own.0)
        .map_err(|error| queue.follow(Prompt::refusal("This cannot be opened", error, again)));
    Some(Show::new(opened.ok()?, Some(path.to_owned())))
}

/// The document of a scene, a run or a task, with no file yet. A scene runs as the user last chose,
/// unless the gallery has it for one protocol.
pub(super) fn document_of(opened: Opened, before: &Document, budget: usize) -> Option<Document> {
    match opened {
        Opened::Scene(import) => {
            let (mut algorithm, schedule) = before.own_choice();
            // The seed and the regions to starve belong to the old scene.
            algorithm.variant.seed_at = None;
            let schedule = Schedule {
                starve: Vec::new(),
                ..schedule
            };
            let intended = gallery::protocol_for(&import.scene)
                .and_then(|name| Algorithm::named(name, None).ok());
            let setup = Setup {
                scene: import.scene,
                algorithm,
                schedule,
            };
            Some(match intended {
                Some(algorithm) => {
                    Document::new(Setup { algorithm, ..setup }).standing_in_for(before)
                }
                None => Document::new(setup),
            })
        }
        Opened::Run(run) => {
            let is_intended =
                gallery::protocol_for(&run.setup.scene) == Some(run.setup.algorithm.name());
            let document = Document::of_run(run.restore(budget));
            Some(if is_intended {
                document.standing_in_for(before)
            } else {
                document
            })
        }
        Opened::Task(task) => Some(Document::new(Setup {
            scene: task.scene.clone(),
            algorithm: task.load(&task.program_name(), &task.starter).ok()?,
            ..Setup::default()
        })),
        Opened::Lesson(_) | Opened::Protocol(..) => None,
    }
}

/// The same, knowing where it came from.
pub(crate) fn document_from(
    opened: &Opened,
    path: Option<&Path>,
    before: &Document,
    budget: usize,
) -> Option<Document> {
    let mut document = document_of(opened.clone(), before, budget)?;
    match (opened, path) {
        (Opened::Run(_), Some(path)) => document.note(document.file_at(path, true)),
        (Opened::Scene(import), Some(path)) if import.native => {
            document.note(document.file_at(path, false))
        }
        _ => return Some(document.given()),
    }
    Some(document)
}

fn show(
    request: On<Show>,
    mut document: ResMut<Document>,
    mut settings: ResMut<Settings>,
    mut notice: ResMut<Notice>,
    mut commands: Commands,
) {
    if let Some(new) = document_from(
        &request.opened,
        request.path.as_deref(),
        &document,
        settings.budget(),
    ) {
        *document = new;
    }
    if let Opened::Scene(import) = &request.opened
        && !import.notes.is_empty()
    {
        notice.tell(import.notes.join(" "));
    }
    if let Some(path) = &request.path {
        settings.remember(path);
        if let Opened::Run(_) | Opened::Protocol(..) = request.opened {
            settings.open_all_panels();
        }
    }
    if let Some(mode) = request.mode {
        commands.trigger(Command::Mode(mode));
    }
}
