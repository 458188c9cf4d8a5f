use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

/// The rows as text, and the warnings.
fn read_with(file: &str, bytes: impl AsRef<[u8]>, options: Options) -> Result<(Vec<String>, Vec<String>), String> {
    let mut symbols = Symbols::new();
    let table = read(file, bytes.as_ref(), &options, &mut symbols).map_err(|problem| problem.to_string())?;
    let rows = table.rows().map(|row| row.iter().map(|&cell| symbols.display(cell)).collect::<Vec<_>>().join(" "));
    Ok((rows.collect(), table.warnings.iter().map(Problem::to_string).collect()))
}

fn rows(file: &str, bytes: impl AsRef<[u8]>) -> Vec<String> {
    read_with(file, bytes, Options::default()).unwrap().0
}

fn warning(text: &str) -> String {
    read_with("t.csv", text, Options::default()).unwrap().1.concat()
}

fn error(file: &str, bytes: impl AsRef<[u8]>) -> String {
    read_with(file, bytes, Options::default()).unwrap_err()
}

#[test]
fn cells_become_numbers_constants_or_strings() {
    assert_eq!(
        rows("t.csv", "a,b,c,d\n-12,red_1,Red,007\n123456789012345678901234567890,not,\"x). evil(\",\n"),
        [r#"-12 red_1 "Red" "007""#, r#"123456789012345678901234567890 "not" "x). evil(" """#]
    );
}

#[test]
fn untidy_files_read_as_the_clean_one() {
    let clean = "name,size\nZoë,1\n\"a, b\",2\n";
    let utf16 = |unit: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(unit).collect::<Vec<_>>();
    let mut files = vec![
        utf16(u16::to_le_bytes, "\u{feff}name\tsize\r\nZoë\t1\r\na, b\t2\r\n"),
        utf16(u16::to_be_bytes, clean),
        b"name;size\rZo\xeb;1\ra, b;2".to_vec(),
    ];
    let texts = [
        "\u{feff}name,size\r\nZoë,1\r\n\"a, b\",2",
        "\"name\";\"size\"\n\"Zoë\";\"1\"\n\"a, b\";\"2\"\n",
        "name , size\n Zoë, 1 \n  \"a, b\" , 2\n \n",
        "sep=;\nname;size\nZoë;1\na, b;2\n",
        "Sizes,\n,\nname,size\nZoë,1\n,\n\"a, b\",2\n,\n,\n",
        "Sizes, by name, in May\n\nname,size\nZoë,1\n\"a, b\",2\n",
        "Sizes\nname,size\nZoë,1\n\"a, b\",2\n",
        "# Exported: Monday, 9:00\n# Source: us\nname,size\nZoë,1\n\"a, b\",2\n",
        ",name,size,\n,Zoë,1,\n,\"a, b\",2,\n",
    ];
    files.extend(texts.map(Vec::from));
    for file in files {
        assert_eq!(rows("t.csv", &file), [r#""Zoë" 1"#, r#""a, b" 2"#], "{}", String::from_utf8_lossy(&file));
    }
}

#[test]
fn headers_that_resemble_titles_and_comments_lose_no_row() {
    assert_eq!(rows("t.csv", "name,\na,1\nb,2\n"), ["a 1", "b 2"]);
    assert_eq!(rows("t.csv", "# of rooms,name\n1,a\n"), ["1 a"]);
    let headless = Options { header: false, separator: None };
    assert_eq!(read_with("t.csv", "a,\nb,c\n", headless).unwrap().0, ["a \"\"", "b c"]);
}

#[test]
fn doubtful_readings_get_a_warning() {
    assert_eq!(warning("from,to\na,007\nb,12\n"), "");
    assert!(warning("1,2\n3,4\n").starts_with("t.csv:1: this row is taken as the header"));
    assert!(warning("a,b\nb,c\n").contains("--no-header"));
    assert!(warning("item;price\npen;2\nink;1,5\n").starts_with("t.csv:3: `1,5` in column 2 is not a plain integer"));
    assert!(warning("item,price\npen,2\nTotal,2\n").starts_with("t.csv:3: this looks like a row of totals"));
    assert!(warning("Prices\nitem,price\npen,2\n").contains("title"));
}

#[test]
fn broken_files_name_the_line_and_the_cause() {
    assert_eq!(error("t.csv", "a,b\n\n\"1\n1\",2\n3\n4,5\n"), "t.csv:5: this row has 1 cell, but line 1 has 2");
    assert!(error("t.csv", "a,b\n1,2,3\n4,5,6\n").starts_with("t.csv:2: this row has 3 cells"));
    assert!(error("t.csv", "a,b\n1,\"2\n3,4\n").starts_with("t.csv:2: a quote opens"));
    assert!(error("t.csv", "a;b,c\n1;2,3\n").contains("--separator"));
    assert!(error("t.csv", b"a,b\n\xc3\xa9,\xc3\xa9\n\xe9,1\n").starts_with("t.csv:3: this line is not valid UTF-8"));
    assert!(error("t.csv", "sep=\"\na\n").contains("the separator must be"));
    assert!(error("t.xlsx", b"PK\x03\x04").contains("save the sheet as CSV"));
}

#[test]
fn json_rows_and_objects() {
    assert_eq!(
        rows("t.json", r#"[[1, "a", "B"], [99999999999999999999, "1", null]]"#),
        [r#"1 a "B""#, r#"99999999999999999999 "1" null"#]
    );
    assert_eq!(rows("-", r#"[{"to": 1, "from": 2}, {"from": 4, "to": 3}]"#), ["1 2", "3 4"]);
    assert_eq!(rows("t.jsonl", "{\"a\": 1}\n{\"a\": true}\n"), ["1", "true"]);
    assert_eq!(error("t.json", "[{\"a\": 1, \"b\": 2},\n{\"a\": 1}]"), "t.json:2: this row lacks the key `b`");
    assert_eq!(error("t.json", "[[1, 2],\n\n[3]]"), "t.json:3: this row has 1 cell, but the first has 2");
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn quoted_cells_come_back_exactly(
        cells in prop::collection::vec(("[A-Z][ ,;\t\n\"é#a]{0,5}", "[ ,;\t\n\"é#]{1,5}"), 1..5),
        separator in prop::sample::select(vec![b',', b';', b'\t']),
    ) {
        let mut writer = csv::WriterBuilder::new()
            .delimiter(separator)
            .quote_style(csv::QuoteStyle::Always)
            .from_writer(Vec::new());
        writer.write_record(["x", "y"]).unwrap();
        cells.iter().for_each(|(x, y)| writer.write_record([x, y]).unwrap());
        let mut symbols = Symbols::new();
        let table = read("t.csv", &writer.into_inner().unwrap(), &Options::default(), &mut symbols).unwrap();
        let wanted: Vec<_> = cells.iter().flat_map(|(x, y)| [x, y]).map(|cell| symbols.string(cell)).collect();
        prop_assert_eq!(table.cells, wanted);
    }

    #[test]
    fn no_text_causes_a_panic(text in "[a1,;\t\n\r\" #é\\[\\]{}:]{0,24}", header: bool) {
        if let Ok(table) = read("t", text.as_bytes(), &Options { header, separator: None }, &mut Symbols::new()) {
            prop_assert_eq!(table.rows().count() * table.arity, table.cells.len());
        }
    }
}
