//! The Algorithm tab.

use super::*;
use crate::{figure::Ink, observe::Trigger};

const TAB: (Diagram, Half) = (Diagram::ALGORITHM, Half::Main);

impl Window {
    fn runners_of(&self, name: &str) -> Vec<ParticleId> {
        let ran = self.run().view().lines_run().into_iter();
        ran.filter(|(_, lines)| lines.iter().any(|line| line.to_string() == name))
            .map(|(particle, _)| particle)
            .collect()
    }

    fn has_lit_line(&self) -> bool {
        self.get::<Sheets>()
            .sheet(TAB.0, TAB.1)
            .picture
            .0
            .iter()
            .any(|mark| mark.style.ink == Ink::Highlight)
    }
}

#[test]
fn a_click_on_a_line_goes_to_the_next_step_that_runs_it_and_with_shift_back() {
    let mut window = Window::on("figure-1");
    window.click_spot(TAB, "Build a tree");
    let line = "tree 2";
    let mut plain = Timeline::new(window.run().setup().clone(), 1 << 24).unwrap();
    let mut steps = (1..).filter(|&step| {
        plain.seek(step);
        plain
            .view()
            .lines_run()
            .iter()
            .flat_map(|(_, lines)| lines)
            .any(|one| one.to_string() == line)
    });
    let steps = [(); 2].map(|()| steps.next().unwrap());
    for step in steps {
        window.click_spot(TAB, &format!("runs {line}"));
        assert_eq!(window.step(), step);
        assert!(window.runners_of(line) == [window.focus()] && window.has_lit_line());
    }
    for _ in 0..2 {
        window.0.event(Event::ModifiersChanged(Modifiers::SHIFT));
        window.click_spot(TAB, &format!("runs {line}"));
        assert_eq!(window.step(), steps[0]);
    }
    assert!(window.has("No earlier step runs"));
}

#[test]
fn only_the_selected_particles_lines_are_lit() {
    let mut window = Window::on("pair");
    window.press("Step ▶");
    let acted = window.run().view().activated().unwrap()[0];
    for x in [0, 2] {
        window.click_cell(x, 0);
        assert_eq!(window.has_lit_line(), window.focus() == acted);
    }
    window.click_spot(TAB, "Inspect");
    assert_eq!(*window.get::<Tab>(), Tab::Particle);
}

#[test]
fn a_lines_number_sets_a_breakpoint_that_holds_both_ways() {
    let mut window = Window::on("row-of-four");
    window.click_spot(TAB, "Build a tree");
    window.click_spot(TAB, "Set the breakpoint on tree 1");
    let [Trigger::Line(line)] = window.document().breakpoints()[..] else {
        panic!("no breakpoint on a line")
    };
    let hits = [Command::Play, Command::PlayBackwards].map(|play| {
        window.shortcut(play);
        window.play_on();
        assert!(
            window
                .runners_of(&line.to_string())
                .contains(&window.focus())
        );
        let step = window.step();
        window.shortcut(Command::End);
        step
    });
    assert!(hits[0] < hits[1]);
    window.press("Breaks");
    window.press(&Trigger::Line(line).describe(window.run().execution()));
    assert!(window.document().breakpoints().is_empty());
}

#[test]
fn a_presentation_shows_the_algorithm_when_asked() {
    let mut window = Window::on("figure-1");
    window.shortcut(Command::Present);
    for is_shown in [false, true, false] {
        assert_eq!(window.has("Diagram: Algorithm"), is_shown);
        window.shortcut(Command::Tab(Tab::Algorithm));
    }
}

#[test]
fn the_deciding_comparison_lights_its_lines_whichever_end_finished_it() {
    let mut bystanders = 0;
    for scene in ["figure-1", "row-of-four", "pair"] {
        let mut window = Window::on(scene);
        window.shortcut(Command::End);
        window.shortcut(Command::Decider);
        window.press("Algorithm");
        bystanders += usize::from(window.run().view().activation(window.focus()).is_none());
        assert!(window.has_lit_line(), "{scene}");
    }
    assert!(bystanders > 0);
}
