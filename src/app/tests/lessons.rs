//! Lessons, as a lecturer with a clicker gives them.

use egui_file_dialog::FileDialog;

use super::*;
use crate::{
    app::{
        document::{ChooseFile, Show},
        notice::Notice,
        session::ChosenLook,
        teaching::Teaching,
    },
    lesson::{Answer, Attempt, Exercise, Lesson, Pick, Stop},
};
use crate::{figure::Subject, history::Action};

pub(super) fn open(lesson: &Lesson) -> Window {
    let mut window = Window::start(Some(Path::new("single")), None, vec2(1024.0, 768.0), 1.0);
    window
        .get::<Queue>()
        .ask(Show::new(Opened::Lesson(lesson.clone()), None));
    window.settle();
    window
}

pub(super) fn of_stops(stops: &str) -> Lesson {
    let text = format!("(version: 2, title: \"T\", stops: [{stops}])");
    let source = crate::files::Source::decode("mine.ron", text.as_bytes()).unwrap();
    Lesson::read(&source, None, &[]).unwrap()
}

pub(super) fn open_stops(stops: &str) -> Window {
    open(&of_stops(stops))
}

#[test]
fn a_passage_plays_to_its_end_beside_its_start_and_outlasts_a_pause() {
    let mut window = open_stops(
        r#"(run: (scene: "figure-1"), moment: Step(40), until: Step(45), before: true, text: "")"#,
    );
    for _ in 0..2 {
        assert!(window.is_playing() && window.step() == 40);
        window.run_while(|window| window.step() < 42);
        window.shortcut(Command::Play);
        assert!(!window.is_playing() && window.step() == 42);
        window.shortcut(Command::Play);
        window.play_on();
        assert_eq!(
            [window.get::<Beside>().run().unwrap().step(), window.step()],
            [40, 45]
        );
        window.press("Play it again");
    }
}

/// Gives the right answer, as a student would.
fn answer(window: &mut Window, exercise: &Exercise, stop: &Stop) {
    let click = |window: &mut Window, pos: Pos2| {
        assert!(
            window.get::<Stage>().main.rect.contains(pos),
            "an answer is out of sight: {}",
            stop.text
        );
        window.click(pos);
    };
    match (
        exercise.solve(&mut stop.stage(1 << 24).1).unwrap(),
        &exercise.question.answer,
    ) {
        (Attempt::Click(Pick::Particle(cell)), _) => click(window, window.at(cell)),
        (Attempt::Click(Pick::Edge(west, east)), _) => {
            click(window, window.at(west).lerp(window.at(east), 0.5))
        }
        (Attempt::Words(words), Answer::Choice(..)) => window.press(&words),
        (Attempt::Words(words), _) => window.type_in("Answer", &words),
        (Attempt::Drawing(cells), _) => {
            let given: Vec<_> = stop
                .run
                .setup
                .scene
                .particles
                .iter()
                .map(|particle| particle.at)
                .collect();
            for &cell in cells
                .iter()
                .chain(&given)
                .filter(|cell| cells.contains(cell) != given.contains(cell))
            {
                click(window, window.at(cell));
            }
            window.press("Check my drawing");
        }
        (Attempt::Finish, Answer::Reach(_, moves)) => {
            for action in moves {
                let (Action::Expand(name, to)
                | Action::Contract(name, to)
                | Action::Handover(name, to)) = *action
                else {
                    unreachable!()
                };
                let place = Subject::Run(window.run().execution()).whereabouts(name);
                let from = place.cells().find(|&half| half != to).unwrap();
                window.drag(&[window.at(from), window.at(to)]);
            }
            window.press("Check my moves");
        }
        (Attempt::Finish, answer) => {
            let Answer::Outcome(_, cells) = answer else {
                unreachable!()
            };
            for &cell in cells {
                click(window, window.at(cell));
            }
            window.press("Let the scheduler finish");
        }
    }
}

#[test]
fn an_adversary_may_fail_and_start_again_and_is_never_asked_to_save() {
    let run = r#"run: (scene: "pair", protocol: "sequential-erosion"), marks: [Name((0, 0), "a"), Name((2, 0), "b")]"#;
    let question =
        r#"question: (ask: "Make a lead.", answer: Outcome([("leader", "a")], [(2, 0)]))"#;
    let mut window = open_stops(&format!(r#"({run}, text: "", {question})"#));
    for (x, verdict) in [(0, "Here the leader is b, and must be a."), (2, "Right. ")] {
        window.press("Start again");
        window.click_cell(x, 0);
        window.press("Let the scheduler finish");
        assert!(window.has(verdict));
    }
    window.shortcut(Command::Quit);
    assert!(window.has_quit());
}

#[test]
fn moves_are_judged_by_where_they_end_and_by_any_cut_on_the_way() {
    let lesson = &Lesson::built_in()[0];
    let mut window = open(lesson);
    while window
        .get::<Teaching>()
        .0
        .as_ref()
        .unwrap()
        .stop()
        .goal()
        .is_none()
    {
        window.key(Modifiers::NONE, Key::PageDown);
    }
    // The same drag first expands it, and then contracts it.
    let east = [(4, 0), (6, 0)];
    for (drags, verdict) in [
        (&[][..], "That leaves 1 shaded cell empty."),
        (&[east], "The particle on (6, 0) is still expanded."),
        (&[east, east], "In move 2, the system falls apart"),
    ] {
        for drag in drags {
            window.drag_cells(drag);
        }
        window.press("Check my moves");
        assert!(window.has(verdict), "{verdict}");
        window.press("Start again");
    }
    window.shortcut(Command::Quit);
    assert!(window.has_quit());
}

#[test]
fn every_lesson_plays_to_its_end() {
    for lesson in Lesson::built_in().iter().chain([Lesson::lecture()]) {
        let mut window = open(lesson);
        window.shortcut(Command::Present);
        for (index, stop) in lesson.stops.iter().enumerate() {
            window.play_on();
            let class = window.get::<Teaching>().0.as_ref().unwrap();
            assert_eq!(
                (class.index, class.staged.as_ref().unwrap().to),
                (index, window.step()),
                "{}",
                lesson.title
            );
            let (staged, place) = (
                class.staged.clone().unwrap(),
                format!("{}, stop {}", lesson.title, index + 1),
            );
            assert!(
                window.get::<Notice>().0.is_none() && window.has(&staged.text),
                "{place}"
            );
            if let Some(exercise) = &staged.exercise {
                answer(&mut window, exercise, stop);
                assert!(window.has("Right. "), "{place}");
            }
            window.key(Modifiers::NONE, Key::PageDown);
        }
    }
}

#[test]
fn the_class_can_guess_wrong_and_the_lecturer_can_take_over_and_come_back() {
    let mut window = open(&Lesson::built_in()[9]);
    window.press("Next stop");
    let stop = window.step();
    window.click(window.at(cell(0, 0)).lerp(window.at(cell(2, 0)), 0.5));
    assert!(window.has("Not right"));
    window.press("Controls");
    window.press("To start");
    window.key(Modifiers::NONE, Key::Period);
    window.play_on();
    window.shortcut(Command::NextScheduler);
    window.press("Return to the stop");
    assert_eq!(
        (window.step(), window.run().execution().leaders().len()),
        (stop, 2)
    );
}

#[test]
fn one_triangle_has_three_leaders_on_the_left_and_one_on_the_right() {
    let mut window = Window::on("triangle");
    for (protocol, then) in [
        ("Erosion", Command::PinBeside),
        ("Common direction", Command::End),
    ] {
        window.press("Protocol");
        window.press(protocol);
        window.shortcut(then);
    }
    let left = window.get::<Beside>().run().unwrap();
    assert_eq!(
        [left, window.run()].map(|run| run.execution().leaders().len()),
        [3, 1]
    );
}

#[test]
fn a_longer_run_beside_finishes_when_this_one_has() {
    let mut window = Window::on("figure-1");
    window.shortcut(Command::PinBeside);
    window.press("Scheduler");
    window.press("Synchronous");
    window.shortcut(Command::End);
    let left = window.get::<Beside>().run().unwrap();
    assert!(left.execution().is_silent() && left.step() > window.step());
}

#[test]
fn a_pause_that_comes_too_late_does_not_start_the_run_again() {
    let mut window = Window::on("pair");
    window.shortcut(Command::Present);
    window.key(Modifiers::NONE, Key::Period);
    window.play_on();
    window.key(Modifiers::NONE, Key::Period);
    assert!(window.run().is_at_end() && !window.is_playing() && window.has("The run has ended"));
}

#[test]
fn the_headings_tell_a_change_of_scheduler_in_mid_run() {
    let mut window = Window::on("figure-1");
    window.type_in("Step", "500");
    window.shortcut(Command::PinBeside);
    window.shortcut(Command::NextScheduler);
    assert!(window.has("Random, seed 0 ·") && window.has("Random subset, seed 0 ·"));
}

#[test]
fn a_stop_shows_its_diagram_and_the_next_puts_it_away() {
    let stops = r#"(run: (scene: "pair"), view: "tournament", text: ""), (view: "algorithm", text: ""), (text: "")"#;
    let mut window = open_stops(stops);
    window.shortcut(Command::Present);
    for expected in [[true, false], [false, true], [false, false]] {
        assert_eq!(
            ["Tournament", "Algorithm"].map(|title| window.has(&format!("Diagram: {title}"))),
            expected
        );
        window.shortcut(Command::Page(Heading::Forward));
    }
}

#[test]
fn a_board_stands_in_the_side_panels_place_until_a_particle_is_asked_about() {
    let mut window = open_stops(r#"(run: (scene: "pair"), board: Outline, lit: [2], text: "")"#);
    let shown =
        |window: &Window| ["Board: The whole algorithm", "Branches"].map(|words| window.has(words));
    assert_eq!(shown(&window), [true, false]);
    window.click_cell(0, 0);
    assert_eq!(shown(&window), [false, true]);
}

#[test]
fn practice_goes_on_and_counts_first_tries() {
    let mut window = Window::on("single");
    window.shortcut(Command::Practise);
    for number in 0..5 {
        let class = window.get::<Teaching>().0.as_ref().unwrap();
        let (stop, exercise) = (
            class.stop().clone(),
            class.staged.as_ref().unwrap().exercise.clone().unwrap(),
        );
        if number == 1 {
            window.type_in("Answer", "9");
            assert!(window.has("Not right. For the sender"));
            window.press("Show the answer");
        } else {
            answer(&mut window, &exercise, &stop);
        }
        window.press("Next exercise");
    }
    assert!(window.has("Exercise 6  ·  4 of 5 right at once"));
}

#[test]
fn marks_leave_with_the_run_that_they_were_for() {
    let marks = r#"marks: [Name((15, 1), "a")], until: Step(1), before: true"#;
    let mut window = open_stops(&format!(r#"(run: (scene: "figure-1"), {marks}, text: "")"#));
    window.play_on();
    window.shortcut(Command::OpenBeside);
    let choice = window
        .world()
        .resource_mut::<Dialog>()
        .draft::<(ChooseFile, FileDialog)>()
        .unwrap()
        .0
        .clone();
    window.world().resource_mut::<Dialog>().close();
    window.get::<Queue>().ask_for((choice.then)("pair".into()));
    window.settle();
    assert_eq!(
        window
            .get::<Beside>()
            .run()
            .unwrap()
            .setup()
            .scene
            .particles
            .len(),
        2
    );
    assert!(window.get::<ChosenLook>().look.other_notes.list.is_empty());
}

#[test]
fn a_lesson_or_a_gallery_scene_does_not_leave_its_protocol_behind() {
    let choice = |window: &Window| {
        (
            window.document().algorithm().name(),
            window.document().schedule().scheduler,
        )
    };
    let show = |window: &mut Window, request| {
        window.get::<Queue>().ask::<Show>(request);
        window.settle();
    };
    let scene = |name| Show::scene(crate::scene::gallery::find(name).unwrap());
    let mut window = Window::on("pair");
    window.shortcut(Command::NextScheduler);
    let own = choice(&window);
    show(
        &mut window,
        Show::new(Opened::Lesson(Lesson::built_in()[0].clone()), None).at_stop(1),
    );
    assert_eq!(choice(&window).0, "by-hand");
    show(&mut window, scene("fish-hook"));
    assert_eq!(choice(&window), ("form-hexagon", own.1));
    window.shortcut(Command::NextScheduler);
    window.shortcut(Command::Undo);
    show(&mut window, scene("figure-1"));
    assert_eq!(choice(&window), own);
}

#[test]
fn a_stop_shows_the_side_panel_only_if_it_speaks_of_it_or_is_asked() {
    let mut window = open_stops(
        r#"(run: (scene: "pair"), text: ""), (view: "algorithm", text: ""), (text: "")"#,
    );
    let mut shown = vec![window.has("Branches")];
    for command in [
        Command::Page(Heading::Forward),
        Command::Page(Heading::Forward),
        Command::Tab(Tab::Events),
    ] {
        window.shortcut(command);
        shown.push(window.has("Branches"));
    }
    assert_eq!(shown, [false, true, false, true]);
    window.shortcut(Command::ReturnToStop);
    window.shortcut(Command::Trials);
    window.run_while(|window| window.get::<Job>().kind().is_some());
    window.settle();
    assert!(window.has("won at least once"));
}

#[test]
fn the_last_stop_of_a_built_in_lesson_leads_to_the_next_lesson() {
    let [first, second, ..] = Lesson::built_in() else {
        panic!("there is a course")
    };
    let mut window = open(first);
    assert!(!window.has("Next lesson"));
    window
        .get::<Queue>()
        .ask(Show::new(Opened::Lesson(first.clone()), None).at_stop(first.stops.len() - 1));
    window.settle();
    window.press("Next lesson");
    assert!(window.has(&format!("{}  ·  1 of", second.title)));
}

#[test]
fn the_buttons_of_practice_hold_still() {
    let mut window = Window::start(Some(Path::new("single")), None, vec2(1024.0, 768.0), 1.0);
    window.shortcut(Command::Practise);
    let places = |window: &Window, next| [window.place(next), window.place("Kind of exercise")];
    let first = places(&window, "Show the answer");
    for turn in 0..16 {
        let next = ["Show the answer", "Next exercise"][turn % 2];
        assert_eq!(places(&window, next), first, "{turn}");
        window.press(next);
    }
}

#[test]
fn a_lecturer_edits_a_stop_without_leaving_the_presentation_or_its_marks() {
    let marks = r#"marks: [Name((0, 0), "a"), Name((2, 0), "b"), Edge((2, 0), (4, 0), "")]"#;
    let mut window = open_stops(&format!(
        r#"(run: (cells: [(0, 0), (2, 0), (4, 0)]), {marks}, text: "")"#
    ));
    let marks = |window: &Window| window.get::<ChosenLook>().look.notes.list.len();
    window.shortcut(Command::Present);
    window.shortcut(Command::Mode(Mode::Draw));
    assert!(window.get::<crate::app::session::Presenting>().0 && marks(&window) == 3);
    window.click_cell(0, 0);
    window.press("Done");
    assert!(
        window.get::<crate::app::session::Presenting>().0
            && window.run().view().network().shape.len() == 2
    );
    assert_eq!(
        marks(&window),
        2,
        "the name of the particle that has gone has gone with it"
    );
}

#[test]
fn the_signs_of_mathematics_are_drawn() {
    let window = Window::on("pair");
    for face in [
        crate::figure::Face::Regular,
        crate::figure::Face::Bold,
        crate::figure::Face::Mono,
    ] {
        let font = crate::app::ui::theme::font(face, 14.0);
        let glyph = |sign: char| {
            let galley = window.0.ctx.fonts_mut(|fonts| {
                fonts.layout_no_wrap(sign.into(), font.clone(), Default::default())
            });
            galley.rows[0].glyphs[0].uv_rect
        };
        assert!(
            glyph('水') == glyph('火'),
            "all that are missing have one box"
        );
        let is_missing = |&sign: &char| glyph(sign) == glyph('水');
        assert_eq!(
            String::from_iter("∀∃∈∉⊆∪∩∅∑∧∨≡⇒⇔√⌊⌋∞ℕℤℓ⟨⟩▸".chars().filter(is_missing)),
            ""
        );
    }
}

#[test]
fn a_sign_that_cannot_be_drawn_is_named() {
    assert!(open_stops(r#"(run: (scene: "pair"), text: "∀ 水")"#).has("(U+6C34)"));
    assert!(open_stops(r#"(run: (scene: "pair"), text: "a \neq b")"#).has("TeX"));
    let mut window = Window::on("pair");
    window.press("Draw");
    window.type_in("Name", "∀ x");
    assert!(window.get::<Notice>().0.is_none());
    window.type_in("Name", "א");
    assert!(window.has("(U+05D0)"));
}

#[test]
fn the_inspector_does_not_give_a_hidden_colour_away() {
    let has_dark_blue = |plain: bool| {
        let window = open_stops(&format!(
            r#"(run: (scene: "pair"), focus: (0, 0), plain: {plain}, text: "")"#
        ));
        let dark_blue = crate::app::ui::theme::colour(
            crate::figure::Ink::DarkBlue,
            crate::figure::Theme::Light,
        );
        let beside_canvas = window
            .0
            .output()
            .shapes
            .iter()
            .filter(|one| one.clip_rect.min.x > 500.0)
            .cloned()
            .collect();
        window.0.ctx.tessellate(beside_canvas, 1.0).iter().any(|one| {
            matches!(&one.primitive, egui::epaint::Primitive::Mesh(mesh) if mesh.vertices.iter().any(|at| at.color == dark_blue))
        })
    };
    assert_eq!([false, true].map(has_dark_blue), [true, false]);
}

#[test]
fn the_next_stop_asks_before_it_drops_a_drawing_in_the_other_half() {
    let mut window = open_stops(r#"(run: (scene: "pair"), text: ""), (text: "Second")"#);
    window.shortcut(Command::Mode(Mode::Draw));
    window.click_cell(1, 1);
    for command in [
        Command::Mode(Mode::Run),
        Command::PinBeside,
        Command::Undo,
        Command::Page(Heading::Forward),
    ] {
        window.shortcut(command);
    }
    assert!(window.get::<Dialog>().is_open() && !window.has("Second"));
}
