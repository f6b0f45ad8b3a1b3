//! Tables and lists whose numbers can be read in more than one way.

use serde_json::{Value, json};

use super::{cells, error, notes};
use crate::program::Folder;

#[test]
fn columns_and_rows_are_never_taken_for_axial() {
    let folder = Folder::new();
    for text in [
        "col,row\n0,0\n1,0\n0,1\n",
        "row,col\n0,0\n0,1\n1,0\n",
        "id;Row;Column\n1;0;0\n2;0;1\n3;1;0\n",
        "rowIndex,colIndex\n0,0\n0,1\n1,0\n",
        "grid_col\tgrid_row\n0\t0\n1\t0\n0\t1\n",
        "gridrow,gridcol\n0,0\n0,1\n1,0\n",
        "hex col index,hex row index\n0,0\n1,0\n0,1\n",
        "r,c\n0,0\n0,1\n1,0\n",
        "Rows,Cols\n0,0\n0,1\n1,0\n",
        "y (row),x (col)\n0,0\n0,1\n1,0\n",
        "# row col class\n0 0 7\n0 1 7\n1 0 7\n",
        "Cells by row and column\n0 0\n0 1\n1 0\n",
        "# offset coordinates (row, col)\n[(0, 0), (0, 1), (1, 0)]",
        "[{\"row\": 0, \"col\": 0}, {\"row\": 0, \"col\": 1}, {\"row\": 1, \"col\": 0}]",
    ] {
        assert!(
            error(text).contains("give --layout odd-r or even-r"),
            "{}",
            error(text)
        );
        for (layout, last) in [("odd-r", 1), ("even-r", -1)] {
            let out = folder
                .feed(&format!("info - --json --layout {layout}"), text, 0)
                .out;
            let info: Value = serde_json::from_str(&out).unwrap();
            let read = [0, 1, 2].map(|place| &info["particles"][place]["at"]);
            assert_eq!(json!(read), json!([[0, 0], [2, 0], [last, -1]]), "{text}");
        }
    }
    assert!(error("row,c\n0,0\n").contains("names row, but not the other"));
}

#[test]
fn other_talk_of_rows_and_columns_changes_nothing() {
    for text in [
        "# 2 rows, 2 columns\n0,0\n1,0\n",
        "# one row for each particle, and a column for each coordinate\n0,0\n1,0\n",
        "row,col,q,r\n5,5,0,0\n5,6,1,0\n",
        "Column 1,Column 2\n0,0\n1,0\n",
        "row,a,b\n1,0,0\n2,1,0\n",
    ] {
        assert_eq!(cells("table", text), [(0, 0), (2, 0)], "{text}");
    }
}

#[test]
fn three_columns_that_sum_to_zero_are_never_taken_for_numbered_rows() {
    let cube = "0,0,0\n1,0,-1\n0,1,-1\n";
    assert_eq!(cells("table", cube), [(0, 0), (2, 0), (1, 1)]);
    assert!(notes(cube).contains("q, r, s"));

    let both = "0,0,0\n1,0,-1\n2,0,-2\n";
    assert!(error(both).contains("ambiguous") && error(both).contains("`q,r,s` or `id,q,r`"));
    assert_eq!(
        cells("table", format!("q,r,s\n{both}")),
        [(0, 0), (2, 0), (4, 0)]
    );
    assert_eq!(
        cells("table", format!("id,q,r\n{both}")),
        [(0, 0), (-1, -1), (-2, -2)]
    );
}
