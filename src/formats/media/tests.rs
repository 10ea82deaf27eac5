use super::{read, write};
use crate::formats::Format;
use crate::math::random::Random;
use crate::render::{Style, plain};
use crate::testing::Calculator;

/// The plain form and the warnings, or the error.
fn outcome(name: &str, bytes: &[u8]) -> String {
    match read(Format::named(name).unwrap(), bytes) {
        Ok(it) => {
            plain(&it.value, &Style::default()).unwrap() + &String::from_iter(it.remarks.warnings())
        }
        Err(error) => error.to_string(),
    }
}

fn npy(kind: &str, rest: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{kind}', {rest}}}");
    [b"\x93NUMPY\x01\x00", &[header.len() as u8, 0][..], header.as_bytes(), data].concat()
}

/// A finished file with one channel of bytes, of which the first `length` are samples.
fn wav(coding: u8, length: u8, rest: &[u8]) -> Vec<u8> {
    let format = b"\0\x01\0\x40\x1f\0\0\x40\x1f\0\0\x01\0\x08\0data";
    let whole = [36 + rest.len() as u8, 0, 0, 0];
    [b"RIFF", &whole[..], b"WAVEfmt \x10\0\0\0", &[coding], format, &[length, 0, 0, 0], rest]
        .concat()
}

#[test]
fn a_png_is_turned_upright() {
    let (mut info, mut bytes) = (png::Info::with_size(2, 1), Vec::new());
    info.exif_metadata =
        Some(b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x08\0\0"[..].into());
    let mut writer = png::Encoder::with_info(&mut bytes, info).unwrap().write_header().unwrap();
    writer.write_image_data(&[5, 7]).unwrap();
    writer.finish().unwrap();
    assert_eq!(outcome("png", &bytes), "bitmap((2, 1), [7, 5])");
}

#[test]
fn files_read_back_and_survive_damage() {
    let mut random = Random::new(1);
    for (names, code) in [
        (
            "png pbm pgm npy",
            "bitmap((2, 9), [0, 1, 0, 1, 1, 0, 0, 0, 1, 1, 1, 0, 0, 0, 0, 0, 1, 0])",
        ),
        ("png pgm npy", "bitmap((1, 3), [0, 300, 65535])"),
        ("png ppm npy", "bitmap((1, 2, 3), [1, 2, 3, 10, 13, 255])"),
        ("npy", "bitmap((3,), [-0.1, 1e300, 2.5e-12])"),
        ("wav", "sound(8000, [0, 0.5, -1], [0.25, 0, 0])"),
    ] {
        let object = Calculator::after(code).stack()[0].clone();
        for name in names.split(' ') {
            let bytes = write(Format::named(name).unwrap(), &object).unwrap().unwrap().value;
            assert_eq!(outcome(name, &bytes), code, "{name}");
            for _ in 0..60 {
                let mut damaged = bytes[..bytes.len() - random.below(3)].to_vec();
                let place = random.below(damaged.len());
                damaged[place] = random.bits() as u8;
                assert!(outcome(name, &damaged).len() > 5);
            }
        }
    }
}

#[test]
fn other_programs_forms_are_read_and_false_promises_refused() {
    let fortran =
        npy(">i2", "'fortran_order': True, 'shape': (2, 2)", &[0, 1, 255, 254, 1, 0, 0, 4]);
    let huge = npy("<f8", "'fortran_order': False, 'shape': (99999, 99999)", &[]);
    let half = npy("<f2", "'fortran_order': False, 'shape': ()", &[0, 0xbe]);
    let piped = b"RIFF\0\0\0\0WAVEodd \x01\0\0\0x\0fmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\0\0\0\0\x01\0\x08\0data\xff\xff\xff\xff\x80\xc0\x00";
    for (name, bytes, expected) in [
        ("npy", &fortran[..], "bitmap((2, 2), [1, 256, -2, 4])"),
        ("npy", &half, "bitmap((1,), [-1.5])"),
        ("npy", &huge, "past the limit"),
        ("npy", &npy("|O", "'fortran_order': False, 'shape': (1,)", &[]), "its type is `|O`"),
        ("pbm", b"\xef\xbb\xbfP1\r\n# note\r\n3 1\r\n101", "bitmap((1, 3), [1, 0, 1])"),
        ("pgm", b"P5 9000 9000 255 abc", "ends before"),
        ("pgm", b"P2 1 1 9\n10", "line 2: a level is above"),
        ("wav", piped, "sound(8000, [0, 0.5, -1])"),
        ("wav", &wav(7, 3, b"\xff\x80\x00"), "sound(8000, [0, 0.9803466796875, -0.9803466796875])"),
        ("wav", &wav(6, 2, b"\xd5\x2a"), "sound(8000, [0.000244140625, -0.984375])"),
        ("wav", &wav(1, 0, b"LIST\x04\0\0\0INFO"), "at least one sample"),
        ("jpg", b"GIF89a", "it holds GIF"),
        ("jpg", b"text", "does not start as a jpeg file"),
    ] {
        assert!(outcome(name, bytes).contains(expected), "{}", outcome(name, bytes));
    }
}
