//! Tests that what the colours tell apart stays apart for every eye, and in print.

use super::{Form, Ink, Picture, Theme, ink::TINT_COUNT, particles::body};
use crate::protocol::Role;

type Matrix = [[f32; 3]; 3];

/// On linear RGB. The first three are from Machado, Oliveira and Fernandes (2009), at full severity.
const EYES: [(&str, Matrix); 4] = [
    (
        "protanopia",
        [
            [0.152, 1.053, -0.205],
            [0.115, 0.786, 0.099],
            [-0.004, -0.048, 1.052],
        ],
    ),
    (
        "deuteranopia",
        [
            [0.367, 0.861, -0.228],
            [0.280, 0.673, 0.047],
            [-0.012, 0.043, 0.969],
        ],
    ),
    (
        "tritanopia",
        [
            [1.256, -0.077, -0.179],
            [-0.078, 0.931, 0.148],
            [0.005, 0.691, 0.304],
        ],
    ),
    (GREYSCALE, [[0.2126, 0.7152, 0.0722]; 3]),
];
const GREYSCALE: &str = "greyscale";
/// From linear RGB to CIE XYZ, as shares of white's.
const XYZ: Matrix = [
    [0.4339, 0.3762, 0.1899],
    [0.2126, 0.7152, 0.0722],
    [0.0177, 0.1095, 0.8728],
];
/// The least distance in CIELAB that can be seen.
const NOTICEABLE: f32 = 2.3;

fn times(matrix: Matrix, colour: [f32; 3]) -> [f32; 3] {
    matrix.map(|row| {
        row.iter()
            .zip(colour)
            .map(|(weight, part)| weight * part)
            .sum::<f32>()
            .clamp(0.0, 1.0)
    })
}

/// In CIELAB.
fn seen(rgb: u32, eye: Matrix) -> [f32; 3] {
    let [_, bytes @ ..] = rgb.to_be_bytes().map(|byte| f32::from(byte) / 255.0);
    let linear = bytes.map(|part| {
        if part <= 0.04045 {
            part / 12.92
        } else {
            ((part + 0.055) / 1.055).powf(2.4)
        }
    });
    let [x, y, z] = times(XYZ, times(eye, linear)).map(|part| {
        if part > 0.008856 {
            part.cbrt()
        } else {
            7.787 * part + 0.1379
        }
    });
    [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
}

fn distance(one: u32, other: u32, eye: Matrix) -> f32 {
    let (one, other) = (seen(one, eye), seen(other, eye));
    (0..3)
        .map(|axis| (one[axis] - other[axis]).powi(2))
        .sum::<f32>()
        .sqrt()
}

/// `least` is in just noticeable differences: for the colour-blind, and in greyscale.
fn assert_apart(some: &[Ink], others: &[Ink], least: [f32; 2]) {
    for (theme, (name, eye)) in [Theme::Light, Theme::Dark]
        .into_iter()
        .flat_map(|theme| EYES.map(|eye| (theme, eye)))
    {
        for (one, other) in some
            .iter()
            .flat_map(|one| others.iter().map(move |other| (one, other)))
        {
            let apart = distance(one.rgb(theme), other.rgb(theme), eye) / NOTICEABLE;
            let is_enough = one == other || apart >= least[usize::from(name == GREYSCALE)];
            assert!(
                is_enough,
                "{one:?} and {other:?} are {apart} apart, in {theme:?} with {name}"
            );
        }
    }
}

fn grounds() -> Vec<Ink> {
    (0..TINT_COUNT).map(Ink::tint).chain([Ink::Paper]).collect()
}

#[test]
fn the_simulation_confuses_red_with_green() {
    let [protanopia, deuteranopia, tritanopia, _] =
        EYES.map(|(_, eye)| distance(0xC8643C, 0x6E9632, eye));
    assert!(protanopia < 0.4 * tritanopia && deuteranopia < 0.2 * tritanopia);
}

#[test]
fn components_stay_apart() {
    assert_apart(&grounds(), &grounds(), [3.0, 1.0]);
}

#[test]
fn the_kinds_of_edge_stay_apart_and_in_sight() {
    let edges = [Ink::Grey, Ink::LightBlue, Ink::DarkBlue];
    assert_apart(&edges, &edges, [5.0, 5.0]);
    assert_apart(&edges, &grounds(), [5.0, 4.0]);
}

#[test]
fn roles_differ_in_form_and_are_drawn_in_inks_that_stand_out() {
    use Role::*;
    let forms = [Leader, Withdrawn, Candidate, Root, Retired, Follower].map(|role| {
        let mut picture = Picture::default();
        body(&mut picture, hexx::Vec2::ZERO, role);
        Vec::<Form>::from_iter(picture.0.into_iter().map(|mark| mark.form))
    });
    assert!((0..forms.len()).all(|place| !forms[..place].contains(&forms[place])));
    assert_apart(
        &[Ink::Leader, Ink::Success],
        &[Ink::Particle, Ink::Paper],
        [5.0, 5.0],
    );
    assert_apart(
        &[Ink::Particle, Ink::Faint, Ink::Success],
        &grounds(),
        [5.0, 5.0],
    );
}
