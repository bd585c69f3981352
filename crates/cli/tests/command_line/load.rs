//! `load`. How fast it goes is for the benchmarks.

use serde_json::{Value, json};

use crate::bench::Bench;

fn load(bench: &Bench, arguments: &str, fault: Option<&str>) -> (i32, Value) {
    let fault = fault.into_iter().flat_map(|fault| ["--fault", fault]);
    let (status, mut events) =
        bench.run_bare(&["load"].into_iter().chain(arguments.split(' ')).chain(fault).collect::<Vec<_>>());
    (status, events.remove(0))
}

#[test]
fn the_stated_mix_is_sent_and_all_of_it_arrives() {
    let bench = Bench::without_lab();

    let (status, report) = load(
        &bench,
        "--units 10 --rate 40 --seconds 1 --mix text=2,group=1,file=1,media=1 --drain 60 --chart load.svg",
        None,
    );

    let sent = ["text", "group", "file", "media"].map(|kind| report["kinds"][kind]["sent"].as_u64().unwrap());
    assert!(sent.iter().zip([16, 8, 8, 8]).all(|(sent, share)| sent.abs_diff(share) <= 1), "{sent:?}");
    assert_eq!(
        (status, &report["total"]["accepted"], &report["total"]["delivered"]),
        (0, &json!(40), &json!(40 + 8 * sent[1]))
    );
    assert!(
        std::fs::read_to_string(bench.folder.path().join("load.svg"))
            .unwrap()
            .contains("40 accepted, 0 refused, 0 lost")
    );
}

#[test]
fn a_slow_server_does_not_slow_the_schedule_and_its_delay_is_counted() {
    let bench = Bench::without_lab();

    let (status, silent) = load(&bench, "--units 2 --rate 50 --seconds 1 --drain 0", Some("delay 600000"));
    assert_eq!(
        (status, &silent["total"]["failures"]),
        (1, &json!({ "no answer": 50 })),
        "all went, with none answered"
    );

    let (status, slow) = load(&bench, "--units 2 --rate 10 --seconds 1 --drain 60", Some("delay 1500"));
    assert!(status == 0 && slow["total"]["delivery_ms"]["p50"].as_f64() >= Some(1499.0), "{slow}");
}

#[test]
fn refusals_losses_and_repeats_are_told_apart() {
    let (bench, run) = (Bench::without_lab(), "--units 4 --rate 20 --seconds 1 --drain 5");

    let (status, refused) = load(&bench, run, Some("refuse 403 200 --times 3"));
    assert_eq!(
        (status, &refused["total"]["refusals"], &refused["total"]["lost"]),
        (1, &json!({ "403/200": 3 }), &json!(0))
    );
    let (status, lost) = load(&bench, run, Some("drop --times 4"));
    assert_eq!((status, &lost["total"]["accepted"], &lost["total"]["lost"]), (3, &json!(20), &json!(4)));
    let (status, repeated) = load(&bench, run, Some("repeat --times 1"));
    assert_eq!((status, &repeated["repeats"], &repeated["total"]["delivered"]), (0, &json!(1), &json!(20)));
}

#[test]
fn a_server_is_loaded_only_by_its_profiles_and_bad_numbers_are_refused() {
    let bench = Bench::start();
    std::fs::create_dir(bench.folder.path().join("two")).unwrap();
    for name in ["desk.toml", "field.toml"] {
        std::fs::copy(
            bench.folder.path().join("lab/profiles").join(name),
            bench.folder.path().join("two").join(name),
        )
        .unwrap();
    }

    let (status, report) =
        load(&bench, "--profiles two --rate 10 --seconds 0.5 --mix text,group --drain 60", None);

    assert_eq!((status, &report["units"], &report["total"]["delivered"]), (0, &json!(2), &json!(5)));
    for arguments in [
        "--units 1",
        "--rate 0",
        "--seconds 0",
        "--mix alert=1",
        "--mix text=0",
        "--profiles two --units 3",
        "--profile two/desk.toml",
    ] {
        assert_eq!(load(&bench, arguments, None).0, 2, "{arguments}");
    }
}
