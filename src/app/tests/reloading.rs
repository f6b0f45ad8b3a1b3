//! A page that is reloaded goes on where it was.

use super::{files::at_home, *};
use crate::{
    app::{notice::Notice, reloading::KeptPlace},
    engine::SchedulerKind,
};

impl Window {
    /// `home` stands for the tab's storage of unsaved work.
    pub(super) fn reloaded(self, home: &Path) -> Self {
        let start = Start::Reload(self.get::<KeptPlace>().0.clone());
        drop(self);
        Self::start_with(start, Some(home), vec2(1600.0, 900.0), 1.0)
    }

    fn type_on(&mut self, text: &str) {
        self.0.event(Event::Text(text.into()));
        self.settle();
    }
}

#[test]
fn a_reload_keeps_the_step_the_scheduler_and_what_is_unsaved() {
    let home = tempfile::tempdir().unwrap();
    let mut window = at_home(home.path());
    window.type_in("Step", "40");
    window = window.reloaded(home.path());
    assert!(window.step() == 40 && !window.document().has_changes());
    window.shortcut(Command::NextScheduler);
    window.type_in("Step", "50");
    for _ in 0..2 {
        window = window.reloaded(home.path());
        assert_eq!(
            (window.step(), window.document().schedule().scheduler),
            (50, SchedulerKind::RandomSubset)
        );
        assert!(window.has("not saved") && window.get::<Notice>().0.is_none());
        assert!(!window.get::<Store>().has_abandoned_work());
    }
}

#[test]
fn a_reload_says_where_earlier_work_is() {
    let home = tempfile::tempdir().unwrap();
    let mut window = at_home(home.path());
    window.shortcut(Command::Bookmark);
    window.choose_flaw("No draw");
    window = window.reloaded(home.path());
    assert!(
        window.document().algorithm().flaw().is_some()
            && window.has("Earlier unsaved work is waiting")
    );
    window.shortcut(Command::Recover);
    assert_eq!(window.run().bookmarks().len(), 1);
}

#[test]
fn typing_goes_on_after_a_reload() {
    type Way = (&'static str, fn(&mut Window));
    let ways: [Way; 6] = [
        ("Name", |window| window.press("Draw")),
        ("Step", |_| {}),
        ("Seed", |window| window.press("Scheduler")),
        ("Site", |window| window.shortcut(Command::CopyLink)),
        ("Text", |window| window.shortcut(Command::AddStop)),
        ("Answer", |window| {
            for command in [
                Command::Practise,
                Command::Page(Heading::Forward),
                Command::Page(Heading::Forward),
            ] {
                window.shortcut(command);
            }
        }),
    ];
    for (field, reach) in ways {
        let home = tempfile::tempdir().unwrap();
        let mut window = at_home(home.path());
        reach(&mut window);
        window.press(field);
        window.key(Modifiers::COMMAND, Key::A);
        window.type_on("47");
        window = window.reloaded(home.path());
        window.type_on("11");
        assert!(
            window.0.query_all_by_value("4711").next().is_some(),
            "{field}"
        );
        assert!(!window.get::<Store>().has_abandoned_work(), "{field}");
    }
}

#[test]
fn a_place_that_cannot_be_read_loses_no_work() {
    let home = tempfile::tempdir().unwrap();
    let mut window = at_home(home.path());
    window.shortcut(Command::Bookmark);
    window.world().resource_mut::<KeptPlace>().0 = "(version: 99)".into();
    assert_eq!(window.reloaded(home.path()).run().bookmarks().len(), 1);
}

#[test]
fn a_drawing_outlasts_the_shape_that_its_particles_have_moved_into() {
    let home = tempfile::tempdir().unwrap();
    let mut window = at_home(home.path());
    window.shortcut(Command::New);
    window.drag_cells(&[(-2, 0), (2, 0)]);
    window.shortcut(Command::SetChirality(Some(
        crate::grid::Chirality::Clockwise,
    )));
    let drawn = window.cells();
    for label in ["Watch", "Protocol", "Form hexagon", "To end", "Draw"] {
        window.press(label);
    }
    assert_ne!(window.cells(), drawn);
    window = window.reloaded(home.path());
    window.shortcut(Command::Recover);
    window.press("Discard");
    assert_eq!(window.cells(), drawn);
}

#[test]
fn a_drawing_stays_where_it_was_on_the_screen() {
    let home = tempfile::tempdir().unwrap();
    let mut window = at_home(home.path());
    window.shortcut(Command::New);
    window.click_cell(3, 1);
    let before = window.at(cell(3, 1));
    assert!(window.reloaded(home.path()).at(cell(3, 1)).distance(before) < 0.1);
}
