//! Gates that talk to each other, with keys from one KMS, and what they make of each kind of damage.

use std::{
    io::{Cursor, Read, Seek, SeekFrom},
    sync::{Arc, LazyLock},
};

use chrono::{DateTime, TimeDelta, Utc};
use futures_util::{FutureExt, TryStreamExt, stream};
use mcdata_problem::Code;
use mcdata_wire::{
    Body, GroupId, MessageId, UserId,
    binary::Payload,
    media_type,
    multipart::{self, Part},
    protection::{KeyId, KeyParameters, Purpose},
    xml::Info,
};
use rand::{RngExt, SeedableRng, rngs::StdRng};

use crate::{
    Choices, Demands, FileError, Gate, Inspected, OpenError, Opened, Outgoing, Parties, PayloadForm, Policy,
    Protection, SealError, Switches, Unopened,
    hop::Hop,
    keys::{Authority, GroupKey, GroupKeys, Identity, Key, KeyError, KeyStanding, Keys, TransportKey},
};

const DAY: u64 = 24 * 3600;
const GMS: &str = "sip:gms@x.example";

static KMS: LazyLock<Authority> =
    LazyLock::new(|| Authority::new("kms.x.example", DAY, &[7; 31], &[9; 32]).unwrap());

struct Strict(Choices);

impl Policy for Strict {
    fn switches(&self) -> Switches {
        Switches::default()
    }

    fn demands(&self, _: &Parties) -> Result<Demands, (Code, &'static str)> {
        Ok(Demands { content: true, signalling: false })
    }

    fn choices(&self) -> Choices {
        Choices { has_key_server: true, ..self.0 }
    }

    fn group_name(&self, group: &GroupId) -> String {
        group.user_part().to_owned()
    }

    fn key_server_of(&self, _: &UserId) -> Option<&str> {
        None
    }
}

fn now() -> DateTime<Utc> {
    "2026-01-15T12:00:00Z".parse().unwrap()
}

fn user(name: &str) -> UserId {
    format!("sip:{name}@x.example").parse().unwrap()
}

fn north() -> GroupId {
    "sip:north@x.example".parse().unwrap()
}

fn identity(uri: &str) -> Identity {
    let mut identity = Identity::new(uri, KMS.kms.clone());
    assert!(identity.add(KMS.issue(uri, KMS.kms.period_at(now())).unwrap()));
    identity
}

fn gate_with(name: &str, choices: Choices) -> Gate {
    let keys = Keys::default();
    keys.set_identity(identity(user(name).as_str()));
    Gate::new(Arc::new(Strict(choices)), Arc::new(keys), now())
}

fn gate(name: &str) -> Gate {
    gate_with(name, Choices::default())
}

fn with(name: &str) -> Parties {
    Parties { group: None, user: Some(user(name)) }
}

fn in_north() -> Parties {
    Parties { group: Some(north()), user: None }
}

fn give(gate: &Gate, member: &str, key: &Key, signer: &str, about: KeyParameters) -> Result<(), KeyError> {
    let mikey = identity(signer).wrap(key, (user(member).as_str(), None), Some(&about), now()).unwrap();
    gate.keys.take_group_key((&north(), &mikey), &[GMS], false, now())
}

/// As the server would pass it on from `al`.
fn text(gate: &Gate, to: &Parties) -> Result<Body, SealError> {
    let info = Info { calling_user: Some(user("al")), calling_group: to.group.clone(), ..Info::default() };
    let part = gate
        .seal(Outgoing::content(&gate.cover(to)?, info.into()).with_data(Payload::text("Evacuate")))?
        .into_part();
    assert!(!part.octets.windows(8).any(|it| it == b"Evacuate"));
    Ok(Body::decode(&part.content_type, &part.octets).unwrap())
}

fn open(gate: &Gate, body: &Body) -> Opened {
    if let Some((from, mikey)) = body.info().calling_user.as_ref().zip(body.mikey.as_ref()) {
        _ = gate.keys.take_shared_key(from, mikey, now());
    }
    gate.open((&body.clone().encode()).into(), None).unwrap()
}

fn shows_text(opened: &Opened) -> bool {
    opened.data.as_ref().is_some_and(|it| it.payloads == Ok(vec![Payload::text("Evacuate")]))
}

fn reason(opened: Opened) -> Unopened {
    assert!(!shows_text(&opened));
    opened.locked.unwrap().reason
}

#[test]
fn a_text_opens_in_each_form_and_with_no_bit_of_it_changed() {
    let bo = gate("bo");
    for (form, signs) in [
        (PayloadForm::Whole, false),
        (PayloadForm::Element, false),
        (PayloadForm::Bare, false),
        (PayloadForm::Whole, true),
    ] {
        let al =
            gate_with("al", Choices { one_to_one_form: form, signs_payloads: signs, ..Choices::default() });
        let body = text(&al, &with("bo")).unwrap();
        let opened = open(&bo, &body);
        assert!(shows_text(&opened) && opened.protection == Protection::Protected, "{form:?}");

        // Only what frames a container is not authenticated, and that carries no meaning.
        let shown = (0..body.payload.as_ref().unwrap().len()).filter(|&at| {
            let mut changed = body.clone();
            changed.payload.as_mut().unwrap()[at] ^= 1;
            shows_text(&open(&bo, &changed))
        });
        assert!(shown.count() <= if signs { 0 } else { 2 }, "{form:?}");
    }
}

#[test]
fn a_one_to_one_key_opens_only_for_its_recipient_and_from_its_signer() {
    let (bo, body) = (gate("bo"), text(&gate("al"), &with("bo")).unwrap());
    assert!(matches!(reason(open(&gate("cy"), &body)), Unopened::BadKey(_)));
    assert!(
        matches!(reason(open(&bo, &text(&gate("cy"), &with("bo")).unwrap())), Unopened::BadKey(_)),
        "cy claims to be al"
    );

    for at in (0..body.mikey.as_ref().unwrap().len()).step_by(7) {
        let mut changed = body.clone();
        changed.mikey.as_mut().unwrap()[at] ^= 1;
        assert!(matches!(reason(open(&bo, &changed)), Unopened::BadKey(_) | Unopened::NoKey(..)), "{at}");
    }
    assert!(shows_text(&open(&bo, &body)));
}

#[test]
fn a_group_has_no_text_without_its_key_and_takes_that_only_from_its_server() {
    let (al, bo, key) = (gate("al"), gate("bo"), Key::random(Purpose::Group));
    assert!(
        text(&al, &in_north())
            .unwrap_err()
            .to_string()
            .starts_with("The group key (GMK) of north has not come")
    );
    assert!(give(&al, "al", &key, user("cy").as_str(), KeyParameters::default()).is_err());
    let other =
        KeyParameters { groups: vec!["sip:south@x.example".parse().unwrap()], ..KeyParameters::default() };
    assert!(give(&al, "al", &key, GMS, other).is_err());
    give(&al, "al", &key, GMS, KeyParameters::default()).unwrap();
    assert!(give(&al, "al", &Key::new(key.id, [1; 16]), GMS, KeyParameters::default()).is_err());

    let body = text(&al, &in_north()).unwrap();
    let locked = open(&bo, &body).locked.unwrap();
    assert!(locked.reason.may_pass());
    give(&bo, "bo", &key, GMS, KeyParameters::default()).unwrap();
    assert!(shows_text(&bo.open_again(&locked.kept).unwrap()));

    for (gate, name) in [(&al, "al"), (&bo, "bo")] {
        give(gate, name, &key, GMS, KeyParameters { is_revoked: true, ..KeyParameters::default() }).unwrap();
        give(gate, name, &key, GMS, KeyParameters::default()).unwrap();
    }
    assert!(text(&al, &in_north()).unwrap_err().to_string().contains("has been revoked"));
    assert_eq!(reason(open(&bo, &body)), Unopened::NoKey(key.id, KeyStanding::Revoked));
}

#[test]
fn whatever_the_order_of_news_the_key_in_use_is_the_latest_active_one_and_never_a_revoked_one() {
    let at = |seconds| now() + TimeDelta::seconds(seconds);
    for seed in 0..200 {
        let (mut random, mut keys) = (StdRng::seed_from_u64(seed), GroupKeys::default());
        let mut told = [None::<(i64, Option<i64>, bool)>; 4];
        for _ in 0..30 {
            let (id, from, time) =
                (random.random_range(0..4), random.random_range(0..50), random.random_range(0..60));
            let (until, is_revoked) =
                (random.random_bool(0.5).then(|| from + random.random_range(1..30)), random.random_bool(0.1));
            let key = Key::new(KeyId(id as u32), [id as u8; 16]);
            assert!(keys.take(GroupKey {
                key,
                active_from: at(from),
                active_until: until.map(at),
                is_revoked,
                is_shared: false
            }));
            told[id] = Some((from, until, is_revoked || told[id].is_some_and(|it| it.2)));

            let is_usable = |it: &(i64, Option<i64>, bool)| {
                !it.2 && it.0 <= time && it.1.is_none_or(|until| time < until)
            };
            let (standing, current) = keys.current(at(time));
            let in_use = current
                .filter(|_| standing == KeyStanding::Usable)
                .map(|it| told[it.key.id.0 as usize].unwrap());
            assert!(in_use.iter().all(is_usable), "seed {seed}");
            assert_eq!(
                in_use.map(|it| it.0),
                told.into_iter().flatten().filter(is_usable).map(|it| it.0).max(),
                "seed {seed}"
            );
        }
    }
}

fn open_file(gate: &Gate, sealed: &[u8]) -> Result<Vec<u8>, FileError> {
    let mut file = Cursor::new(sealed.to_vec());
    let Inspected::Protected(opening) = gate.inspect_file(&mut file, &in_north(), None)? else {
        return Ok(b"taken as clear".into());
    };
    let size = opening.open(&mut file, |_| {})?.size();
    Ok(file.into_inner()[..size as usize].into())
}

#[test]
fn a_file_of_any_size_opens_only_whole_and_in_order() {
    const CONTAINER: usize = 60_051;
    let al = gate("al");
    give(&al, "al", &Key::random(Purpose::Group), GMS, KeyParameters::default()).unwrap();
    let seal = |content: &[u8]| {
        let seal = al
            .file_seal(
                &in_north(),
                (MessageId::random(), now()),
                None,
                (content.len() as u64, &content[..content.len().min(8)]),
            )
            .unwrap();
        let pieces: Vec<_> = content.chunks(70_001).map(|it| Ok(it.to_vec().into())).collect();
        let (size, chunks) = al.seal_stream(&seal, stream::iter(pieces)).unwrap().into_chunks();
        let sealed: Vec<u8> = chunks.map_ok(Vec::from).try_concat().now_or_never().unwrap().unwrap();
        assert_eq!(sealed.len() as u64, size);
        (seal, sealed)
    };
    let pattern = |size: usize| (0..size).map(|at| (at % 251 + 1) as u8).collect::<Vec<_>>();
    // The last has more containers than there are sequence numbers.
    for content in
        [0, 1, 65_519, 65_520, 119_992, 119_993, 16_000_000].map(pattern).into_iter().chain([vec![0; 20]])
    {
        assert!(open_file(&al, &seal(&content).1).unwrap() == content, "{}", content.len());
    }

    let content = pattern(200_000);
    let ((terms, whole), (_, another)) = (seal(&content), seal(&content));
    let piece = |sealed: &[u8], index: usize| sealed.chunks(CONTAINER).nth(index).unwrap().to_vec();
    let arranged = |order: &[usize]| order.iter().flat_map(|&index| piece(&whole, index)).collect::<Vec<_>>();
    let mut flipped = whole.clone();
    flipped[150_000] ^= 1;
    let spliced = [piece(&whole, 0), piece(&another, 1), arranged(&[2, 3])].concat();
    let damaged =
        [flipped, spliced, whole[..whole.len() - 1].into(), whole[..40].into(), [&whole[..], &[0]].concat()];
    let misordered =
        [&[0][..], &[0, 1, 2], &[0, 2, 1, 3], &[1, 0, 2, 3], &[0, 1, 1, 3], &[1], &[0, 1, 2, 3, 3]]
            .map(arranged);
    for (place, sealed) in damaged.into_iter().chain(misordered).enumerate() {
        assert!(matches!(open_file(&al, &sealed), Err(FileError::Unopened(Unopened::Damaged))), "{place}");
    }

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, content).unwrap();
    let (mut reader, mut range) =
        (al.seal_file(&terms, file.path().into()).unwrap().reader().unwrap(), vec![0; 70_000]);
    reader.seek(SeekFrom::Start(59_000)).and_then(|_| reader.read_exact(&mut range)).unwrap();
    assert!(range == whole[59_000..129_000], "a range is of the same octets");
}

#[test]
fn xml_that_is_altered_unprotected_or_under_a_stale_key_gets_its_answer() {
    let (key, next) = (Key::random(Purpose::Signalling), Key::random(Purpose::Signalling));
    let mut hop = Hop::under(key, user("al").as_str());
    let body = || Body {
        signalling: vec![vec![1, 2, 3]],
        ..Info { calling_user: Some(user("al")), access_token: Some("secret".into()), ..Info::default() }
            .into()
    };
    let sealed = |switches| hop.seal(body(), switches, now()).unwrap().into_part();
    let whole = sealed(Switches::ALL);
    let text = String::from_utf8_lossy(&whole.octets);
    assert!(!text.contains("secret") && !text.contains("sip:al"), "{text}");
    let changed = |kind: &str, change: fn(&mut Vec<u8>)| {
        let mut parts = multipart::flatten(&whole.content_type, &whole.octets).unwrap();
        parts.iter_mut().filter(|it| it.media_type() == kind).for_each(|it| change(&mut it.octets));
        multipart::join(parts)
    };
    let answer = |hop: &Hop, part: &Part, time| {
        hop.open(part.into(), Switches::ALL, time)
            .map_err(|it: OpenError| (it.answer().0, it.answer().1.map(|it| it.0)))
    };

    assert_eq!(answer(&hop, &whole, now()), Ok(body()));
    let altered = changed(media_type::INFO, |it| {
        *it = String::from_utf8_lossy(it)
            .replace("<mcdata-Params>", "<mcdata-Params><request-type>group-sds</request-type>")
            .into()
    });
    assert_eq!(answer(&hop, &altered, now()), Err((403, Some(139))));
    assert_eq!(
        answer(&hop, &sealed(Switches { integrity: false, ..Switches::ALL }), now()),
        Err((403, Some(139)))
    );
    assert_eq!(
        answer(&hop, &sealed(Switches { confidentiality: false, ..Switches::ALL }), now()),
        Err((403, Some(140)))
    );
    assert_eq!(answer(&hop, &changed(media_type::SIGNALLING, |it| it[40] ^= 1), now()), Err((403, None)));
    assert_eq!(answer(&hop, &sealed(Switches { signalling: false, ..Switches::ALL }), now()), Ok(body()));

    hop.accept(next.clone(), user("al").as_str());
    hop.adopt(next.id, now());
    assert_eq!(answer(&hop, &whole, now() + TimeDelta::seconds(59)), Ok(body()));
    assert_eq!(answer(&hop, &whole, now() + TimeDelta::seconds(61)), Err((403, Some(139))));
}

#[test]
fn a_csk_must_be_fresh_and_no_key_passes_for_one_of_another_kind() {
    let (al, server) = (identity(user("al").as_str()), identity(GMS));
    let mikey = al.wrap(&Key::random(Purpose::Signalling), (GMS, None), None, now()).unwrap();
    let opens = |purpose, seconds| {
        server.unwrap(&mikey, purpose, &[user("al").as_str()], now() + TimeDelta::seconds(seconds)).is_ok()
    };
    assert_eq!(
        [opens(Purpose::Signalling, 299), opens(Purpose::Signalling, 301), opens(Purpose::Group, 0)],
        [true, false, false]
    );
}

#[test]
fn stored_keys_are_encrypted_and_come_back_only_under_their_own_secret() {
    let (al, secret, key) = (gate("al"), Key::random(Purpose::Signalling), Key::random(Purpose::Group));
    give(&al, "al", &key, GMS, KeyParameters::default()).unwrap();
    let stored = al.keys.stored_under(&secret, now()).unwrap();
    assert!(!stored.windows(5).any(|it| it == b"north"));

    let keys = Keys::default();
    assert!(keys.restore(&user("al"), &Key::new(secret.id, [0; 16]), &stored).is_none());
    keys.restore(&user("al"), &secret, &stored).unwrap();
    assert_eq!(keys.state_of(&north(), now()).id, Some(key.id));
    let until = keys.identity().unwrap().serves_until(now()).unwrap();
    assert_eq!(until, KMS.kms.start_of(KMS.kms.period_at(now()) + 1));
    let later = Gate::new(al.policy.clone(), Arc::new(keys), until);
    assert!(text(&later, &with("bo")).unwrap_err().to_string().contains("no identity key for the period"));
}

#[test]
fn a_key_set_opens_only_under_its_transport_key_and_serves_only_its_user() {
    let transport = |octet| TransportKey::new(GMS, (KeyId(1), &[octet; 32]), None);
    let wrapped = transport(1).wrap(KMS.issue(GMS, 5).unwrap()).unwrap();
    assert!(transport(2).unwrap(wrapped.clone()).is_none());
    let set = transport(1).unwrap(wrapped).unwrap();
    assert!(
        Identity::new(GMS, KMS.kms.clone()).add(set.clone())
            && !Identity::new("sip:cy@x.example", KMS.kms.clone()).add(set)
    );
}
