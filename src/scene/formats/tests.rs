//! The readings that a refusal offers. The tests of the formats themselves are in `tests/suite`.

use super::*;

/// Each way to get past the refusals of a text, as the labels chosen and the cells read.
fn ways(text: &str, reading: Reading) -> Vec<String> {
    match import(&Source::decode("file", text.as_bytes()).unwrap(), reading) {
        Ok(import) => vec![
            import
                .scene
                .particles
                .iter()
                .map(|particle| particle.at.to_string())
                .collect(),
        ],
        Err(error) => {
            assert!(
                !error.clone().without_remedy().to_string().contains("--"),
                "{error}"
            );
            let after = |next: Reading| {
                ways(text, next)
                    .into_iter()
                    .map(move |way| format!("{}: {way}", next.label()))
            };
            error.readings().iter().copied().flat_map(after).collect()
        }
    }
}

#[test]
fn a_refusal_offers_the_readings_that_get_past_it() {
    let ways = |text| ways(text, Reading::default());
    assert_eq!(
        ways("col,row\n0,1\n"),
        [
            "Odd rows shifted right: (1, -1)",
            "Even rows shifted right: (-1, -1)"
        ]
    );
    assert_eq!(
        ways(r#"{"particles": [{"tailPos": {"x": 0, "y": 0}, "expansionDir": 4}]}"#),
        ["Contract the particles: (-1, 1)"]
    );
    assert_eq!(
        ways("head_col,head_row,tail_col,tail_row\n0,1,0,0\n"),
        [
            "Odd rows shifted right: Contract the particles: (1, -1)",
            "Even rows shifted right: Contract the particles: (-1, -1)"
        ]
    );
    assert_eq!(
        ways("0,0\n2,0\n4,0\n5,0\n"),
        ["Axial coordinates: (0, 0)(4, 0)(8, 0)(10, 0)"]
    );
    assert!(ways("0,0\n1,O\n").is_empty());
}
