use crate::{
    curve::{GENERATOR, PAIRED_GENERATOR},
    eccsi, sakke, widened,
};

fn figure(name: &str) -> Vec<u8> {
    let all: toml::Table = include_str!("rfc_examples.toml").parse().unwrap();
    hex::decode(all[name].as_str().unwrap()).unwrap()
}

fn fixed(name: &str) -> impl FnMut(&mut [u8]) {
    |octets| octets.copy_from_slice(&widened::<32>(&figure(name)).unwrap())
}

fn flipped(octets: &[u8], at: usize) -> Vec<u8> {
    let mut octets = octets.to_vec();
    octets[at] ^= 1;
    octets
}

#[test]
fn eccsi_gives_the_figures_of_its_rfc() {
    let (id, message) = (figure("id"), figure("message"));
    let master = eccsi::Master::read(&figure("ksak")).unwrap();
    let (ssk, pvt) = master.issue(&id, fixed("v"));
    assert_eq!([master.public().octets(), &ssk, &pvt], [figure("kpak"), figure("ssk"), figure("pvt")]);

    let signature = master.public().validate(&id, &ssk, &pvt).unwrap().sign(&message, fixed("j"));

    assert_eq!(signature, figure("signature"));
    assert!(master.public().verify(&id, &message, &signature));
}

#[test]
fn a_signature_holds_only_whole_and_for_its_own_signer_and_message() {
    let (id, message, signature) = (figure("id"), figure("message"), figure("signature"));
    let public = eccsi::Public::read(&figure("kpak")).unwrap();
    for at in 0..signature.len() {
        assert!(!public.verify(&id, &message, &flipped(&signature, at)), "{at}");
        assert!(!public.verify(&id, &message, &signature[..at]), "{at}");
    }
    assert!(!public.verify(&flipped(&id, 0), &message, &signature));
    assert!(!public.verify(&id, &flipped(&message, 0), &signature));
    assert!(!public.verify(&id, &message, &[&[0; 64], &signature[64..]].concat()));
    assert!(public.validate(&flipped(&id, 0), &figure("ssk"), &figure("pvt")).is_none());
    assert!(public.validate(&id, &[vec![0; 3], figure("ssk")].concat(), &figure("pvt")).is_some());
}

#[test]
fn sakke_gives_the_figures_of_its_rfc() {
    let (id, ssv) = (figure("id"), figure("ssv").try_into().unwrap());
    let master = sakke::Master::read(&figure("z")).unwrap();
    let (public, rsk) = (master.public().unwrap(), master.issue(&id).unwrap());
    assert!(GENERATOR.pairing(&GENERATOR) == Some(PAIRED_GENERATOR));
    assert_eq!([&public.octets(), &*rsk], [&figure("z_public"), &figure("rsk")]);

    let data = public.encapsulate(&id, &ssv).unwrap();

    assert_eq!(data, figure("encapsulated"));
    assert_eq!(*public.validate(&id, &rsk).unwrap().decapsulate(&data).unwrap(), ssv);
}

#[test]
fn encapsulated_data_opens_only_whole_and_for_its_own_receiver() {
    let (id, data) = (figure("id"), figure("encapsulated"));
    let public = sakke::Public::read(&figure("z_public")).unwrap();
    let receiver = public.validate(&id, &figure("rsk")).unwrap();
    let of_order_two = [&[4][..], &[0; 272]].concat();
    let for_another = public.encapsulate(b"another", &[7; 16]).unwrap();
    let changed = [0, 1, 128, 256, 257, 272].map(|at| flipped(&data, at));
    for bad in changed.into_iter().chain([of_order_two, for_another, data[1..].to_vec(), Vec::new()]) {
        assert!(receiver.decapsulate(&bad).is_none());
    }
    assert!(public.validate(&flipped(&id, 0), &figure("rsk")).is_none());
}

#[test]
fn zeros_at_the_start_of_an_identity_or_a_value_are_kept() {
    let master = sakke::Master::read(&rand::random::<[u8; 32]>()).unwrap();
    let (public, id) = (master.public().unwrap(), [&[0, 0][..], &rand::random::<[u8; 30]>()].concat());
    let receiver = public.validate(&id, &master.issue(&id).unwrap()).unwrap();
    for ssv in [0_u128, 25, u128::MAX].map(u128::to_be_bytes) {
        assert_eq!(*receiver.decapsulate(&public.encapsulate(&id, &ssv).unwrap()).unwrap(), ssv);
    }
}
