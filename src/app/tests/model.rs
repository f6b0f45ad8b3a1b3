//! A second monkey, which only makes, saves and drops things, against a model of what a user would
//! expect.
//!
//! The model reads what a user could see: the scene, the branches, the title, the questions and the
//! files.

use std::{collections::BTreeMap, fs, path::PathBuf};

use bevy::prelude::{On, ResMut};
use egui_file_dialog::FileDialog;

use super::{files::at_home, *};
use crate::{
    Seed,
    app::{
        debugging::Intervene,
        document::{ChooseFile, OpenFile, Serial},
        editing::Edit,
        queue::{self, Request},
        session::Select,
        ui::dialog::Prompt,
    },
    history::DEFAULT_BUDGET,
    observe::{Algorithm, Setup},
    protocol::Flaw,
    random::Random,
    scene::{Scene, gallery},
};

/// All that a user has made of one scene and one run.
#[derive(Clone, Debug, PartialEq)]
struct Made {
    scene: Scene,
    /// The protocol and the schedule.
    rules: String,
    /// Empty if the run is untouched.
    handiwork: String,
}

impl Made {
    fn new(
        Setup {
            scene,
            algorithm,
            schedule,
        }: Setup,
        run: Option<&Timeline>,
    ) -> Self {
        let text = run
            .filter(|run| run.has_handiwork())
            .map(|run| run.to_saved().to_ron())
            .unwrap_or_default();
        // Where the run stands and how far it has been computed are not the user's work.
        let branches = text
            .split("name: ")
            .skip(1)
            .filter_map(|branch| Some(branch.split_once("digests:")?.0));
        let rules = format!("{} {:?} {schedule:?}", algorithm.name(), algorithm.flaw());
        Self {
            scene,
            rules,
            handiwork: branches.collect(),
        }
    }

    fn of(document: &Document) -> Self {
        Self::new(
            document
                .run()
                .map_or_else(|| document.setup(), |run| run.setup().clone()),
            document.run(),
        )
    }

    fn in_file(path: &Path) -> Option<Self> {
        Some(match Opened::find(path, &[]).ok()? {
            Opened::Run(saved) => {
                Self::new(saved.setup.clone(), Some(&saved.restore(DEFAULT_BUDGET)))
            }
            Opened::Scene(import) => Self::new(
                Setup {
                    scene: import.scene,
                    ..Setup::default()
                },
                None,
            ),
            Opened::Lesson(_) | Opened::Protocol(..) | Opened::Task(_) => return None,
        })
    }

    fn covers(&self, other: &Self) -> bool {
        self.scene == other.scene && (other.handiwork.is_empty() || self == other)
    }

    fn is_same_run(&self, other: &Self) -> bool {
        self.scene.particles == other.scene.particles && self.rules == other.rules
    }
}

/// What one document has been through.
#[derive(Clone)]
struct History {
    serial: Serial,
    /// Up to the present.
    states: Vec<Made>,
    undone: Vec<Made>,
}

impl History {
    fn new(document: &Document) -> Self {
        Self {
            serial: document.serial(),
            states: vec![Made::of(document)],
            undone: Vec::new(),
        }
    }

    fn present(&self) -> &Made {
        &self.states[self.states.len() - 1]
    }

    /// The present, and each run that was left with work on it.
    fn at_stake(&self) -> Vec<Made> {
        let left = self
            .states
            .windows(2)
            .filter(|pair| !pair[0].handiwork.is_empty() && !pair[0].is_same_run(&pair[1]));
        left.map(|pair| pair[0].clone())
            .chain([self.present().clone()])
            .collect()
    }
}

struct Monkey {
    window: Window,
    random: Random,
    home: tempfile::TempDir,
    folder: tempfile::TempDir,
    /// For the document on show and the one beside it.
    histories: Vec<History>,
    /// What was not made by the user.
    given: Vec<Made>,
    /// Files that hold something which the window has not seen, or cannot write.
    edited_outside: Vec<PathBuf>,
    tally: BTreeMap<&'static str, usize>,
}

/// The first command of the last request.
#[derive(Resource, Default)]
struct LastCommand(Option<Command>);

fn open_window(home: &Path) -> Window {
    let mut window = at_home(home);
    window.world().init_resource::<LastCommand>();
    window
        .world()
        .add_observer(|command: On<Command>, mut last: ResMut<LastCommand>| {
            last.0 = last.0.or(Some(*command))
        });
    window
}

fn files_in(folder: &Path) -> BTreeMap<PathBuf, String> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let kept = paths.filter(|path| {
        path.extension().is_some_and(|ending| ending == "ron") && !path.ends_with("settings.ron")
    });
    kept.map(|path| {
        (
            path.canonicalize().unwrap(),
            fs::read_to_string(path).unwrap(),
        )
    })
    .collect()
}

impl Monkey {
    fn new(seed: u64) -> Self {
        let [home, folder] = [(); 2].map(|()| tempfile::tempdir().unwrap());
        gallery::find("triangle")
            .unwrap()
            .save(folder.path().join("0.ron"))
            .unwrap();
        let window = open_window(home.path());
        let (histories, given) = (
            vec![History::new(window.document())],
            vec![Made::of(window.document())],
        );
        let random = Random::new(Seed(seed));
        Self {
            window,
            random,
            home,
            folder,
            histories,
            given,
            edited_outside: Vec::new(),
            tally: BTreeMap::new(),
        }
    }

    fn any_file(&mut self) -> PathBuf {
        self.folder
            .path()
            .canonicalize()
            .unwrap()
            .join(format!("{}.ron", self.random.below(4)))
    }

    fn any_request(&mut self) -> Request {
        use Command::*;
        let (number, step) = (
            self.random.below(3),
            self.window.document().run().map_or(0, Timeline::step),
        );
        let cells = self
            .window
            .document()
            .scene()
            .particles
            .iter()
            .map(|particle| particle.at)
            .skip(number)
            .take(1)
            .collect();
        let commands = [
            Undo,
            Undo,
            Undo,
            Redo,
            Save,
            Save,
            Save,
            SaveRun,
            SaveAs,
            Bookmark,
            Bookmark,
            Bookmark,
            Hold,
            Hold,
            NextSeed,
            NextBranch,
            PinBeside,
            SwapSides,
            SwapSides,
            Quit,
            New,
            FirstLesson,
            Page(Heading::Forward),
            CloseLesson,
            Step(Heading::Forward, None),
            Step(Heading::Forward, None),
            SetChirality(None),
            Delete,
            Mode(super::Mode::Draw),
            Mode(super::Mode::Run),
            Mode(super::Mode::Run),
            Mode(super::Mode::Run),
        ];
        match self.random.below(commands.len() + 9).checked_sub(9) {
            Some(place) => Request::of(commands[place]),
            None => match self.random.below(9) {
                0 => Request::of(Edit::Name(format!("Name {number}"))),
                1 => Request::of(Intervene::Algorithm(Algorithm::common_direction(
                    [None, Some(Flaw::NoDraw)][number % 2],
                ))),
                2 => Request::of(Intervene::DeleteBranch(number)),
                3 => Request::of(Intervene::RenameBranch(number, format!("At {step}"))),
                4 | 5 => Request::of(OpenFile(self.any_file())),
                _ => Request::of(Select { cells, adds: false }),
            },
        }
    }

    /// Makes a request, or answers the dialog that is open. Gives the answer, and any file that it
    /// chose.
    fn act(&mut self) -> (&'static str, Option<PathBuf>) {
        let (choice, path, request) = (self.random.below(5), self.any_file(), self.any_request());
        let mut dialog = std::mem::take(&mut *self.window.world().resource_mut::<Dialog>());
        let (answer, path, request) = if let Some(prompt) = dialog.draft::<Prompt>() {
            let answer = prompt.answers.get(choice / 2).cloned();
            (
                answer.as_ref().map_or("Cancel", |answer| answer.0),
                None,
                answer.map(|answer| answer.1),
            )
        } else if let Some((chooser, _)) = dialog.draft::<(ChooseFile, FileDialog)>() {
            // The dialog asks before it gives the name of a file that exists.
            (
                "",
                Some(path.clone()),
                (choice > 0).then(|| (chooser.then)(path)),
            )
        } else {
            ("", None, Some(request))
        };
        self.window.world().resource_mut::<LastCommand>().0 = None;
        if let Some(request) = request {
            self.window.get::<Queue>().ask_for(request);
        }
        queue::apply(self.window.world());
        (answer, path)
    }

    fn is_in(folder: &Path, made: &Made) -> bool {
        files_in(folder)
            .keys()
            .filter_map(|path| Made::in_file(path))
            .any(|kept| kept.covers(made))
    }

    fn is_safe(&self, made: &Made) -> bool {
        self.given.iter().any(|given| given.covers(made)) || Self::is_in(self.folder.path(), made)
    }

    fn count(&mut self, what: &'static str) {
        *self.tally.entry(what).or_default() += 1;
    }

    /// A file changes only if it was chosen, or if the title named it and nothing else is lost with
    /// it.
    fn check_files(
        &mut self,
        before: &BTreeMap<PathBuf, String>,
        title: &str,
        answer: &str,
        chosen: Option<PathBuf>,
        held: &BTreeMap<PathBuf, Made>,
    ) {
        for (path, text) in files_in(self.folder.path())
            .into_iter()
            .filter(|(path, text)| before.get(path) != Some(text))
        {
            if Some(&path) != chosen.as_ref() {
                assert!(
                    title
                        .trim_start_matches('*')
                        .starts_with(path.file_name().unwrap().to_str().unwrap()),
                    "{title}"
                );
                assert!(
                    answer == "Replace" || !self.edited_outside.contains(&path),
                    "an outside edit is lost"
                );
                let (old, new) = (&held[&path], Made::in_file(&path).unwrap());
                assert!(
                    answer == "Replace" || old.handiwork.is_empty() || old.is_same_run(&new),
                    "{text} replaced another run"
                );
                self.count("saved in place");
            }
            self.edited_outside.retain(|edited| *edited != path);
        }
    }

    fn follow_undo(&mut self) {
        let (now, command) = (
            Made::of(self.window.document()),
            self.window.get::<LastCommand>().0,
        );
        let history = &mut self.histories[0];
        match command {
            // An undo may be of something that changed nothing.
            _ if now == *history.present() => return,
            Some(Command::Undo) => history.undone.extend(history.states.pop()),
            Some(Command::Redo) => history.states.extend(history.undone.pop()),
            _ => {
                history.states.push(now.clone());
                history.undone.clear();
            }
        }
        assert_eq!(
            history.states.last(),
            Some(&now),
            "{command:?} went out of order"
        );
        self.count(if command == Some(Command::Undo) {
            "undone"
        } else {
            "made"
        });
    }

    /// Matches the histories to the documents that there are now, and gives those whose document
    /// has gone.
    fn follow_documents(&mut self) -> Vec<History> {
        let mut old = std::mem::take(&mut self.histories);
        if self.window.has_quit() {
            return old;
        }
        let is_copy = matches!(
            self.window.get::<LastCommand>().0,
            Some(Command::PinBeside | Command::Undo | Command::Redo)
        );
        for document in [self.window.document()]
            .into_iter()
            .chain(&self.window.get::<Beside>().document)
        {
            let known = old
                .iter()
                .position(|history| history.serial == document.serial());
            // A lesson goes on to its next stop in the same document, if that holds work.
            let goes_on = [true, false]
                .into_iter()
                .any(|back| document.editor().can_travel(back))
                .then_some(0);
            if known.is_none() && document.home().is_none() && !is_copy {
                self.given.push(Made::of(document));
            }
            let history = known
                .or(goes_on)
                .map_or_else(|| History::new(document), |place| old.remove(place));
            self.histories.push(History {
                serial: document.serial(),
                ..history
            });
        }
        old
    }

    fn step(&mut self) {
        let (files, title) = (files_in(self.folder.path()), self.window.document().title());
        let held = files
            .keys()
            .filter_map(|path| Some((path.clone(), Made::in_file(path)?)))
            .collect();
        let (answer, chosen) = self.act();
        self.check_files(&files, &title, answer, chosen, &held);
        let gone = self.follow_documents();
        // The left half may have been a copy of something that the right went through.
        let others: Vec<_> = self
            .histories
            .iter()
            .chain(gone.first().filter(|_| gone.len() == 2))
            .flat_map(|history| history.states.clone())
            .collect();
        for (place, gone) in gone.iter().enumerate() {
            let is_left = place == 1 || !self.histories.is_empty();
            let is_kept = |made: &Made| {
                self.is_safe(made) || (is_left && others.iter().any(|other| other.covers(made)))
            };
            assert!(
                answer == "Discard" || gone.at_stake().iter().all(is_kept),
                "work went unasked"
            );
            self.count(if answer == "Discard" {
                "discarded"
            } else {
                "closed"
            });
        }
        if self.window.has_quit() {
            return self.restart();
        }
        self.follow_undo();
        self.window
            .get::<Queue>()
            .follow(crate::app::document::Recheck);
        self.window.0.step();
        let present = self.histories[0].present();
        assert!(
            self.window.document().title().starts_with('*') || self.is_safe(present),
            "there is no star"
        );
        for made in self.histories[0].at_stake() {
            assert!(
                self.is_safe(&made) || Self::is_in(self.home.path(), &made),
                "a crash would lose {made:?}"
            );
        }
        let path = self.any_file();
        if self.random.below(25) == 0 && path.exists() {
            fs::write(
                &path,
                format!("// Mine\n{}", fs::read_to_string(&path).unwrap()),
            )
            .unwrap();
            self.edited_outside.push(path);
        }
    }

    fn restart(&mut self) {
        self.window = open_window(self.home.path());
        self.histories = vec![History::new(self.window.document())];
    }
}

#[test]
fn nothing_that_a_user_makes_is_lost_without_a_question() {
    let mut tally = BTreeMap::<_, usize>::new();
    for seed in 0..4 {
        let mut monkey = Monkey::new(seed);
        for _ in 0..400 {
            monkey.step();
        }
        for (what, count) in monkey.tally {
            *tally.entry(what).or_default() += count;
        }
    }
    assert!(
        tally.len() == 5 && tally.values().all(|&count| count >= 10),
        "the monkey is too idle: {tally:?}"
    );
}
