use crate::testing::check;

#[test]
fn bitmaps_stay_exact_where_they_can_and_say_where_they_cannot() {
    check(&[
        ("[0.1 0.2] tobitmap 3 * 0.3 threshold", "bitmap((2,), [1, 1])"),
        ("[1 2] tobitmap [3 4] tobitmap /", "bitmap((2,), [1/3, 1/2])"),
        ("[1 2] tobitmap [3 0] tobitmap /", "!division by zero"),
        ("[pi 1] tobitmap 2 *", "bitmap((2,), [6.28318530718, 2])"),
        ("[pi 1] tobitmap pi threshold", "!cannot decide whether 1 value"),
        (
            "[[0 1 1] [1 1 1]] tobitmap distancemap 2 threshold",
            "bitmap((2, 3), [0, 0, 1, 0, 0, 1])",
        ),
        ("bitmap((1, 2, 2), [1, 2, 3, 4]) [[0 1]] tobitmap *", "bitmap((1, 2, 2), [0, 0, 3, 4])"),
        ("[2 8 0 4] tobitmap [1 3] convolve", "bitmap((4,), [14, 24, 4, 12])"),
        ("[[1 2] [3 4]] tobitmap (2..inf,) crop", "bitmap((1, 2), [3, 4])"),
        ("[1 2] tobitmap 1..3 crop", "!within 1..2"),
        ("([1 2], [3]) tobitmap", "!differ in shape"),
        ("(2, 2) [1 2 3] bitmap", "!needs 4 values, but got 3"),
        ("[1] tobitmap 10^9 resize", "!past the limit"),
        ("[2^62 2^62] tobitmap dup + 1 get 2^63 - abs 1 <", "true"),
        ("[pi 4] tobitmap dup 3 * 3 / =", "!cannot decide whether they are equal"),
        ("[pi 4] tobitmap [pi 5] tobitmap =", "false"),
        ("[4 -1] tobitmap sqrt", "!value 2, which is -1"),
        ("[1 300 2^40] tobitmap 1 + neg 1 flip", "bitmap((3,), [-1099511627777, -301, -2])"),
        (
            "[-2.5 1.5e-90 0.1] tobitmap (6000,) resize dup round total swap abs 2 ^ 1 get 4 * round",
            "-6000  25",
        ),
        ("'slice + volume*shape' eval", "'shape*volume + slice'"),
    ]);
}

#[test]
fn a_volume_holds_the_true_one() {
    check(&[
        ("pi 'x^2 + y^2 <= 1' (x, y) [-1..1] 30 volume in", "true"),
        ("1 'y < sin(x) & y > 0' (x, y) (0..pi/2, -1..2) (20, 20) volume in", "true"),
        ("'sqrt(x) >= 0' x [-2..2] 4 voxels", "bitmap((4,), [0, 0.5, 1, 1])"),
        ("'x/x = 1' x [-3..3] 3 voxels", "bitmap((3,), [1, 0.5, 1])"),
        ("'x < a' x 0..1 2 volume", "!`a` has no value"),
    ]);
}

#[test]
fn sounds_have_the_pitch_and_the_length_of_their_notes() {
    check(&[
        ("\"Bb3:1/2\" melody pitch uval round", "233"),
        ("\"[C4 E4]:1/8 R:1/8 | f#:0.25\" melody duration", "(1/4)_s"),
        ("\"C4 H4\" melody", "!note 2, `H4`"),
        ("'sin(2*pi*200*t)/3 + sin(2*pi*600*t)' 0.2 tone pitch uval round", "200"),
        ("1000 0.1 tone 8000 resample pitch uval round", "1000"),
        ("'sign(sin(2*pi*11025*t))' 4/44100 tone", "sound(44100, [0, 1, 0, -1])"),
        ("'sin(t)/t' 1 tone", "!at t = 0"),
        ("\"C4:1/4,E4:1/4\" melody duration", "(1/4)_s"),
        ("\"C4:1/2 R:26\" melody pitch uval 10 * round", "2616"),
        ("0 0.01 tone pitch", "!no clear pitch"),
        ("sound(8, [1]) sound(8, [0], [1]) concat", "sound(8, [1, 0], [1, 1])"),
        ("sound(2, [1, 2, 3]) [500..1000]_ms crop", "sound(2, [2])"),
    ]);
}

#[test]
fn the_fourier_transform_is_exact_or_certain() {
    check(&[
        ("[1 2 3 4 5 6 7 8] fft ifft", "[1, 2, 3, 4, 5, 6, 7, 8]"),
        ("[1 1 1 1 1 1 1] fft", "[7, 0, 0, 0, 0, 0, 0]"),
        ("[1 2 3 4 5] fft 2 get im", "3.44095480118"),
        ("[0 1 0 0 1] fft 2 get", "0.618033988750"),
        ("1 16 seq fft 5 get", "-8+8*i"),
        ("[1 2 3 4 5] fft ifft 2 get re", "2.00000000000"),
    ]);
}

#[test]
fn a_spectrogram_keeps_its_axes_in_pictures_and_sessions() {
    use crate::object::Object;
    let calculator =
        crate::testing::Calculator::after("sound(100, [0, 1, 0, -1]) spectrogram 9 threshold");
    let parts = calculator.stack()[0].as_composite().unwrap().parts();
    let (restored, style) = (Object::from_parts("Bitmap", &parts).unwrap(), Default::default());
    let picture = crate::render::picture(&restored, &style).unwrap().to_string();
    assert!(picture.contains("0.04") && picture.contains("frequency (Hz)"), "{picture}");
    check(&[
        ("sound(100, [0, 1]) spectrogram \"svg\" encode", "~time (s)"),
        ("440 0.01 tone \"latex\" encode", "~tikzpicture"),
    ]);
}
