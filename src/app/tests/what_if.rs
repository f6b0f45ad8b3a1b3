//! Faults, conditions, two runs side by side, trails and counterexamples.

use super::*;
use crate::{
    app::playback::Go,
    figure::{Look, Subject},
    history::Action,
};

impl Window {
    fn seek(&mut self, step: u64) {
        self.get::<Queue>().ask(Go::Seek(step));
        self.settle();
    }

    /// The first on the canvas whose words begin so.
    fn click_message(&mut self, words: &str) {
        let (view, run) = (self.get::<Stage>().main, self.run());
        let drawn = Subject::Run(run.execution()).messages_drawn(view.frame(), &Look::default());
        let is_it = |&(to, place, _): &_| run.view().message_text(to, place).starts_with(words);
        let (.., at) = drawn
            .into_iter()
            .find(is_it)
            .expect("there is such a message");
        self.click(view.screen_from_world(view.world_from_cell(view.frame().origin) + at));
    }

    fn go_to_a_label_that_is_shown(&mut self) -> u64 {
        let kind = self
            .document()
            .algorithm()
            .description
            .kind_named("label shown")
            .unwrap();
        let mut document = self.world().resource_mut::<Document>();
        document
            .run_mut()
            .unwrap()
            .search_ahead(vec![crate::observe::Trigger::Message(kind)], u64::MAX);
        self.settle();
        self.step()
    }

    pub(super) fn press_part(&mut self, words: &str) {
        self.click(self.0.get_by_label_contains(words).rect().center());
    }

    fn is_outside(&self) -> bool {
        self.run().execution().report().outside_model
    }
}

#[test]
fn a_message_is_lost_from_its_menu_and_undo_finds_it() {
    let mut window = Window::on("figure-1");
    let step = window.go_to_a_label_that_is_shown();
    let waiting = window.run().view().waiting();
    window.click_message("Show");
    window.press_part("Lose ");
    assert_eq!(
        (window.run().view().waiting(), window.run().branches().len()),
        (waiting - 1, 2)
    );
    assert!(
        window.is_outside()
            && window.has(&format!(
                "Outside the model since step {}. The message “Show",
                crate::words::grouped(step)
            ))
    );
    window.press("To end");
    assert!(window.has("fallen silent early"));
    window.press("Back to the sound run");
    assert!(window.step() == step && !window.is_outside() && !window.has("Outside the model"));
    window.shortcut(Command::Undo);
    assert_eq!(
        (window.run().view().waiting(), window.run().branches().len()),
        (waiting, 1)
    );
}

#[test]
fn a_particle_is_crashed_or_set_from_its_menu() {
    let mut window = Window::on("figure-1");
    window.seek(3000);
    window.click_with(PointerButton::Secondary, window.at(cell(10, 4)));
    for words in ["Set a field", "Parent ⏵", "none (root)"] {
        window.press_part(words);
    }
    assert!(window.run().execution().leaders().contains(&cell(10, 4)));
    window.press("Particle");
    window.press("More on this particle");
    window.press("Crash it");
    let set = Action::Set(cell(10, 4), "parent".into(), "none (root)".into());
    assert_eq!(
        window.run().script().0,
        [(3000, set), (3000, Action::Crash(vec![cell(10, 4)]))]
    );
    assert!(window.has("Crashed"));
}

#[test]
fn a_typed_condition_says_what_it_holds_of_and_then_stops_the_run() {
    let mut window = Window::on("figure-1");
    window.press("Breaks");
    window.type_in("Condition", "rol == 1");
    assert!(window.has("Did you mean `role`?") && window.document().breakpoints().is_empty());
    window.key(Modifiers::COMMAND, Key::A);
    window.0.event(Event::Text("x > 12".into()));
    window.settle();
    let east = window.cells().iter().filter(|cell| cell.0 > 12).count();
    assert!(window.has(&format!("It holds of {east} particles now")));
    window
        .0
        .event(Event::Text(r#" && role == "leader""#.into()));
    window.key(Modifiers::NONE, Key::Enter);
    window.press("Next hit ▶");
    assert_eq!(window.document().shape().cell(window.focus()), cell(14, 6));
    let step = window.step();
    window.press("To end");
    window.press("◀ Previous hit");
    assert!(window.step() == step && window.run().to_saved().to_ron().contains("x > 12 &&"));
}

#[test]
fn a_click_in_the_left_half_inspects_it_where_it_is() {
    let mut window = Window::on("figure-1");
    window.shortcut(Command::PinBeside);
    window.shortcut(Command::NextSeed);
    window.seek(3000);
    let at = window.get::<Stage>().beside.screen_from_cell(cell(10, 4));
    window.click(at);
    assert_eq!(
        (window.document().schedule().seed.0, window.step()),
        (0, 3000)
    );
    assert!(window.at(cell(10, 4)).distance(at) < 1.0);
    window.press("Particle");
    assert!(window.has("other half: "));
    window.press("Why? Phase");
    assert!(window.step() < 3000 && window.has("CHAIN OF 1 CAUSE"));
    window.shortcut(Command::PinBeside);
    assert!(window.get::<Beside>().document.is_none() && window.document().schedule().seed.0 == 1);
}

#[test]
fn two_selected_particles_stand_side_by_side() {
    let mut window = Window::on("figure-1");
    window.seek(3522);
    window.get::<Queue>().ask(crate::app::session::Select {
        cells: vec![cell(14, 6), cell(13, 5)],
        adds: false,
    });
    window.press("Particle");
    let [one, other] =
        ["(14, 6)", "(13, 5)"].map(|name| window.0.query_all_by_label(name).last().unwrap().rect());
    assert!(one.min.y == other.min.y && one.min.x != other.min.x && window.has("Parent"));
}

#[test]
fn a_lecturer_shows_a_stall_beside_the_sound_run_and_goes_back() {
    let mut window = Window::on("figure-1");
    let step = window.go_to_a_label_that_is_shown();
    window.shortcut(Command::Present);
    window.click_message("Show");
    window.press_part("Lose ");
    window.press("What does not happen?");
    assert!(
        window.has("on the left, but never does on the right") && window.has("fallen silent early")
    );
    let sound = window.get::<Beside>().run().unwrap();
    assert!(sound.step() > step && !sound.is_at_end() && window.run().is_at_end());
    window.press("Back to the sound run");
    assert!(
        window.step() == step && !window.is_outside() && window.get::<Beside>().run().is_none()
    );
}

#[test]
fn a_variant_comes_beside_in_one_action_and_the_two_part() {
    let mut window = Window::on("row-of-four");
    let nothing = window.get::<Stage>().main.rect.left_center() + vec2(12.0, 90.0);
    window.click_with(PointerButton::Secondary, nothing);
    window.press("Another seed");
    window.press("First difference");
    assert!(window.has("They differ in timing at most"));

    window.press("View");
    window.press_part("Put beside this run");
    window.press("With the flaw stale-draws");
    assert!(!window.has("in timing"));
    window.press("First difference");
    let decision = window.step();
    window.press("First step that differs");
    assert!(window.has("Every earlier step is the same") && window.step() < decision);
    window.press("Freeze");
    window.press("To start");
    assert!(window.get::<Beside>().run().unwrap().step() > 0);
}

#[test]
fn the_program_before_its_edit_is_inspected_and_no_text_is_lost() {
    use crate::app::{coding::Code, document::ProtocolFiles};
    let mut window = Window::on("row-of-four");
    window.get::<Queue>().ask(Code::New);
    window.settle();
    let text = "const STATE = #{ role: \"undecided\" };\nfn wake(me) { me.role = \"leader\"; }";
    for text in [text.into(), text.replace("leader", "follower")] {
        window
            .world()
            .resource_mut::<ProtocolFiles>()
            .shown_mut()
            .unwrap()
            .text = text;
        window.get::<Queue>().ask(Code::Apply);
        window.settle();
    }
    window.press("View");
    window.press_part("Put beside this run");
    window.press("The program before its last edit");
    window.press("First difference");
    assert!(
        window
            .has("takes the role “follower” on the right, but takes the role “leader” on the left")
    );
    for expected in ["leader", "follower"] {
        window.click(window.get::<Stage>().beside.rect.center());
        assert!(
            window
                .get::<ProtocolFiles>()
                .shown()
                .unwrap()
                .text
                .contains(expected)
        );
        assert!(window.has("“leader” on the left"));
    }
    assert_eq!(window.get::<ProtocolFiles>().shown().unwrap().name, "mine");
}

#[test]
fn a_label_is_followed_by_the_arrow_keys_and_drawn_in_space_and_time() {
    use crate::app::debugging::Following;
    let mut window = Window::on("figure-1");
    window.shortcut(Command::Diagram(Diagram::SPACE_TIME));
    window.seek(5000);
    let marks = |window: &Window| {
        format!(
            "{:?}",
            window
                .get::<Sheets>()
                .sheet(Diagram::SPACE_TIME, Half::Main)
                .picture
        )
    };
    assert!(!marks(&window).contains("trail"));
    window.click_message("Label");
    window.press("Follow it");
    let hop = |window: &Window| {
        window
            .get::<Following>()
            .trail
            .as_ref()
            .unwrap()
            .hop()
            .clone()
    };
    let first = hop(&window);
    for _ in 0..3 {
        window.shortcut(Command::Step(Heading::Forward, None));
    }
    assert!(
        hop(&window).text == first.text
            && hop(&window).sent == window.step()
            && window.step() > 5000
    );
    assert!(marks(&window).contains("trail"));
    for _ in 0..4 {
        window.press("◀ Its cause");
    }
    assert_eq!(hop(&window).to, first.from);
    window.shortcut(Command::Escape);
    assert!(!window.has("Following"));
}

#[test]
fn a_flaw_is_searched_for_and_its_failure_made_short_and_small() {
    let mut window = Window::on("figure-1");
    window.choose_flaw("No draw");
    window.press("Checks");
    let first = window.run().frontier().failures()[0].clone();
    window.press("Find a smaller scene");
    assert!(
        window.cells().len() < 8 && window.run().execution().failures()[0].check == first.check
    );
    window.shortcut(Command::Undo);
    window.press("Find a failure");
    let found = window.run().execution().failures()[0].clone();
    assert!(window.has("on no smaller one") && window.cells().len() < 8);
    window.press("Shorten the schedule");
    assert!(
        window.step() <= found.step && window.run().execution().failures()[0].check == found.check
    );
}

#[test]
fn each_winner_opens_as_a_run() {
    let mut window = Window::on("triangle");
    window.shortcut(Command::Trials);
    let winners: Vec<_> = window
        .get::<crate::app::study::Tried>()
        .trials
        .as_ref()
        .unwrap()
        .winners
        .keys()
        .copied()
        .collect();
    assert!(winners.len() > 1);
    for winner in winners {
        window.press_part(&format!("{} wins", window.document().shape().cell(winner)));
        assert_eq!(window.run().view().leaders(), [winner]);
    }
}
