//! The marks, as CSV and for the eye.

use serde::Serialize;

use super::hand_ins::Skipped;
use crate::{
    task::Costs,
    words::{count, printable},
};

pub(in crate::cli) const HEADER: &str =
    "file,passed,reason,runs,messages,activation_units,moves,operations,run\n";

#[derive(Serialize)]
pub(super) struct Row {
    pub(super) file: String,
    pub(super) passed: bool,
    /// Why it failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) reason: Option<String>,
    #[serde(flatten)]
    pub(super) costs: Costs,
    /// Where the run of its failure is saved.
    pub(super) run: Option<String>,
}

pub(super) fn to_csv(rows: &[Row]) -> csv::Result<Vec<u8>> {
    // Quoted, since some spreadsheets also split a line at a semicolon.
    let mut writer = csv::WriterBuilder::new()
        .quote_style(csv::QuoteStyle::NonNumeric)
        .from_writer(Vec::from(HEADER));
    for Row {
        file,
        passed,
        reason,
        costs,
        run,
    } in rows
    {
        let [reason, run] = [reason, run].map(|text| as_text(text.as_deref().unwrap_or_default()));
        let Costs {
            runs,
            messages,
            activation_units,
            moves,
            operations,
        } = costs;
        writer.serialize((
            as_text(file),
            passed,
            reason,
            runs,
            messages,
            activation_units,
            moves,
            operations,
            run,
        ))?;
    }
    writer
        .into_inner()
        .map_err(|error| error.into_error().into())
}

/// A spreadsheet would take some names for formulas.
fn as_text(text: &str) -> String {
    let text: String = text.chars().map(printable).collect();
    match text.trim_start().starts_with(['=', '+', '-', '@']) {
        true => format!("'{text}"),
        false => text,
    }
}

pub(super) fn in_words(rows: &[Row], skipped: &[Skipped]) -> String {
    let mut lines = Vec::new();
    for row in rows {
        lines.push(format!(
            "{}   {}",
            if row.passed { "passed" } else { "FAILED" },
            row.file
        ));
        lines.extend(row.reason.iter().map(|reason| format!("         {reason}")));
        lines.extend(
            row.run
                .iter()
                .map(|run| format!("         That run is saved as {run}")),
        );
    }
    lines.extend(
        skipped
            .iter()
            .map(|Skipped { file, reason }| format!("skipped  {file}: {reason}")),
    );
    let passed = rows.iter().filter(|row| row.passed).count();
    lines.push(format!(
        "{passed} of {} passed.{}",
        count(rows.len(), "hand-in"),
        if passed > 0 {
            " A pass is not a proof."
        } else {
            ""
        }
    ));
    let letters = lines
        .iter()
        .flat_map(|line| line.chars().map(printable).chain(['\n']));
    letters.collect()
}
