use super::*;
use crate::column::span::spans_of;

fn spelled(format: &Format, values: Vec<i64>) -> Vec<Vec<u8>> {
    let mut arena = Arena::new(0, 1 << 24);
    let spans = format.write(values, &mut arena).unwrap();
    spans.iter().map(|span| arena.bytes()[span.range()].to_vec()).collect()
}

/// Checks that `values` are found to be of `kind`, that all come back as typed, and that `strangers` are exceptions.
#[track_caller]
fn check(kind: &str, values: &[&str], strangers: &[&str]) -> Vec<i64> {
    let (bytes, spans) = spans_of(&[values, strangers].concat());
    let pattern = Pattern::find(&bytes, &spans[..values.len()]).unwrap();
    assert_eq!(pattern.format.describe(), kind);
    let numbers = pattern.read(&bytes, &spans);
    assert_eq!(numbers.exceptions, (values.len() as u32..spans.len() as u32).collect::<Vec<_>>());

    let mut head = Vec::new();
    pattern.format.put(&mut head);
    let format = Format::take(&mut Reader::new(&head)).unwrap();
    for (text, &span) in spelled(&format, numbers.values.clone()).iter().zip(&spans) {
        assert_eq!(text, &bytes[pattern.cut(span)[1].range()]);
    }
    spelled(&format, vec![i64::MIN, i64::MAX, -1, 0, 1, 1 << 52, -(1 << 62)]);

    // Whatever a format reads, it must spell the same way again.
    for value in values {
        for (at, byte) in (0..=value.len()).flat_map(|at| b"0139-+.,:eEaF x\0".map(|byte| (at, byte))) {
            let (front, back) = value.as_bytes().split_at(at);
            for text in
                [[front, &[byte], back].concat(), [front, &[byte], &back[back.len().min(1)..]].concat(), front.to_vec()]
            {
                let span = Span::new(0, text.len());
                if let [number] = pattern.read(&text, &[span]).values[..] {
                    assert_eq!(spelled(&format, vec![number])[0], text[pattern.cut(span)[1].range()]);
                }
            }
        }
    }
    numbers.values
}

#[test]
fn integers_keep_their_padding() {
    assert_eq!(
        check("integer", &["0", "-12", "9223372036854775807"], &["-0", "007", "", "-", "+1", "9223372036854775808"])[1],
        -12
    );
    assert_eq!(check("integer", &["007", "-012", "1234"], &["7", "0123", "-000"]), [7, -12, 1234]);
}

#[test]
fn decimals_keep_their_zeros() {
    assert_eq!(check("decimal", &["1.50", "-0.07", "20.00"], &["1.5", "-0.00", "1,50", ".50"]), [150, -7, 2000]);
    assert_eq!(check("decimal", &["1,5", "3", "2,25", "0,75"], &["1,50", "3,0", "3,", "1,125"]), [150, 300, 225, 75]);
    check("decimal", &["1.5", "3.0", "2.25"], &["3", "1.50"]);
}

#[test]
fn times_keep_their_layout() {
    assert_eq!(
        check("date", &["'1970-01-02'", "'2024-02-29'", "'0001-01-01'"], &["'2023-02-29'", "'0000-00-00'", "NULL"])[0],
        1
    );
    check(
        "time",
        &[
            "2022-07-20 08:28:47.12+01",
            "2022-07-20 08:28:47+01",
            "2022-07-20 08:28:47.000001+01",
            "1969-12-31 23:59:59.986588+01",
        ],
        &["2022-07-20 08:28:47.120+01", "2022-07-20 24:00:00+01", "2022-07-20 08:28:47+02"],
    );
    check("time", &["18/May/2015:11:05:45 +0000", "01/Dec/2015:00:00:00 +0000"], &["18/may/2015:11:05:45 +0000"]);
    check("time", &["Feb 29 13:16:19", "Apr  1 22:52:21"], &["Apr 01 22:52:21", "Apr  0 22:52:21"]);
    check("date", &["31/01/2020", "25/12/1999"], &["01/31/2020"]);
    assert_eq!(check("time", &["00:01", "23:59"], &["23:60"]), [1, 1439]);
}

#[test]
fn addresses_and_hexadecimals_are_numbers() {
    assert_eq!(
        check("IP address", &["10.0.0.1", "255.255.255.255"], &["10.0.0.01", "1.2.3.256", "1.2.3", "1.2.3.4.5"])[0],
        0x0a00_0001
    );
    check("hexadecimal number", &["0x00ab12cd34ef5678", "0xffffffffffffff01"], &["0x00AB12cd34ef5678", "0x1"]);
}

#[test]
fn long_floats_are_kept_as_the_doubles_that_they_print() {
    let ticks = check(
        "binary float",
        &["0.0012540817260742188", "0.0012509822845458984", "2.384185791015625e-07"],
        &["0.50", "0.1"],
    );
    assert_eq!(ticks[..3], [5260, 5247, 1]);
    let values = ["0.8444218515250481", "-1.7976931348623157e+308", "4.9406564584124e-310", "12345.678901234567", "0"];
    check("binary float", &values, &["-0", "NaN", "0.84442185152504811", "1e5"]);
}

#[test]
fn floats_keep_the_exponents_of_their_printer() {
    let java = ["8.699893951416016E-4", "0.0012540817260742188", "1234567.8901234567", "1.5219117208657162E7", "3.0"];
    check("binary float", &java, &["8.699893951416016e-4", "0.0008699893951416016", "1.5219117208657162E+7"]);
    let mysql = ["1.2345678901234568e20", "-0.8444218515250481", "8.444218515250481e-20", "7"];
    check("binary float", &mysql, &["1.2345678901234568e+20", "7.0"]);
    let scientific = ["8.699893951416016E-04", "3.176093101501465E+00", "3.9591073989868164E-02"];
    check("binary float", &scientific, &["3.176093101501465", "8.699893951416016E-4"]);
    check("binary float", &["8.699893951416016e-005", "0.8444218515250481"], &["8.699893951416016e-05"]);
}
