//! wolfSSL on ECCSI and SAKKE, and xmlsec1 on XML, each in both directions.

use std::{fs, path::Path, process::Command};

use chrono::Utc;
use mcdata_gate::{Switches, hop::Hop, keys::Key};
use mcdata_ibe::{eccsi, sakke};
use mcdata_wire::{
    media_type,
    multipart::{self, Part},
    protection::KeyId,
    xml::Info,
};
use tempfile::TempDir;

use super::wolfssl::Wolf;
use crate::rig::scene::user;

#[test]
fn wolfssl_agrees_on_eccsi_and_sakke_whichever_side_has_issued_the_keys() {
    let wolf = Wolf::build().unwrap();
    let one = |operation, given: &[&[u8]]| wolf.ask(1, operation, given).map(|it| it.concat());
    for is_ours in [true, false] {
        let (id, message, ssv) =
            (rand::random::<[u8; 32]>(), rand::random::<[u8; 32]>(), rand::random::<[u8; 16]>());
        let ours = || {
            let (signing, encryption) = (
                eccsi::Master::read(&rand::random::<[u8; 31]>()).unwrap(),
                sakke::Master::read(&rand::random::<[u8; 32]>()).unwrap(),
            );
            let (ssk, pvt) = signing.issue(&id, rand::fill);
            vec![
                signing.public().octets().into(),
                ssk.to_vec(),
                pvt,
                encryption.public().unwrap().octets(),
                encryption.issue(&id).unwrap().to_vec(),
            ]
        };
        let [kpak, ssk, pvt, z, rsk] =
            if is_ours { ours() } else { wolf.ask(1, "issue", &[&id]).unwrap() }.try_into().unwrap();
        let (signing, encryption) = (eccsi::Public::read(&kpak).unwrap(), sakke::Public::read(&z).unwrap());

        let signature = signing.validate(&id, &ssk, &pvt).unwrap().sign(&message, rand::fill);
        assert!(one("verify", &[&id, &kpak, &message, &signature]).is_some());
        assert!(one("verify", &[&id, &kpak, b"another", &signature]).is_none());
        assert!(signing.verify(&id, &message, &one("sign", &[&id, &kpak, &message, &ssk, &pvt]).unwrap()));

        let (data, theirs) =
            (encryption.encapsulate(&id, &ssv).unwrap(), one("encapsulate", &[&id, &z, &ssv]).unwrap());
        assert_eq!(one("decapsulate", &[&id, &z, &rsk, &data]).unwrap(), ssv);
        assert_eq!(*encryption.validate(&id, &rsk).unwrap().decapsulate(&theirs).unwrap(), ssv);
    }
}

/// What it writes, if it succeeds.
fn run(folder: &Path, line: &str) -> Option<Vec<u8>> {
    let output = Command::new("sh").args(["-c", line]).current_dir(folder).output().unwrap();
    assert_ne!(output.status.code(), Some(127), "it is needed: {line}");
    output.status.success().then_some(output.stdout)
}

#[test]
fn xmlsec1_agrees_on_encrypted_and_signed_xml() {
    let (folder, id, csk, desk) = (TempDir::new().unwrap(), KeyId(0x2000_0001), [5; 16], user("desk"));
    let (hop, folder, name) = (Hop::under(Key::new(id, csk), desk.as_str()), folder.path(), id.name());
    // OpenSSL derives the two keys (TS 33.180 F.1.4).
    for (file, code) in [("aes", 0x51), ("hmac", 0x52)] {
        let length = desk.as_str().len() as u8;
        fs::write(
            folder.join(file),
            [&[code], desk.as_str().as_bytes(), &[0, length], &id.0.to_be_bytes(), &[0, 4]].concat(),
        )
        .unwrap();
        let derived = run(
            folder,
            &format!("openssl dgst -sha256 -binary -mac HMAC -macopt hexkey:{} {file}", hex::encode(csk)),
        )
        .unwrap();
        fs::write(folder.join(file), &derived[16..]).unwrap();
    }
    let sealed = hop
        .seal(Info { calling_user: Some(user("e1")), ..Info::default() }.into(), Switches::ALL, Utc::now())
        .unwrap()
        .into_part();
    let [info, signatures]: [Part; 2] =
        multipart::flatten(&sealed.content_type, &sealed.octets).unwrap().try_into().unwrap();
    let [text, signature] = [&info, &signatures].map(|it| String::from_utf8(it.octets.clone()).unwrap());
    let with_part = |operation: &str, part: &str, signature: &str| {
        fs::write(folder.join("info"), part)
            .and_then(|()| fs::write(folder.join("signature"), signature))
            .unwrap();
        let reference = format!(
            "--url-map:cid:{} info --enabled-reference-uris empty,same-doc,local,remote",
            info.id.as_ref().unwrap()
        );
        run(folder, &format!("xmlsec1 {operation} --hmackey:{name} hmac {reference} signature"))
    };

    assert!(with_part("--verify", &text, &signature).is_some());
    assert!(with_part("--verify", &text.replace("Encrypted\"", "Normal\""), &signature).is_none());
    let decrypted =
        String::from_utf8(run(folder, &format!("xmlsec1 --decrypt --aeskey:{name} aes info")).unwrap())
            .unwrap();
    assert!(decrypted.contains("sip:e1@mc.example") && !text.contains("sip:e1"), "{decrypted}");

    // Ours serve it as templates, in which it replaces every value.
    let emptied = |text: &str, element: &str| {
        let (before, rest) = text.split_once(&format!("<{element}>")).unwrap();
        format!("{before}<{element}>{}", &rest[rest.find('<').unwrap()..])
    };
    let element = &text[text.find("<EncryptedData").unwrap()
        ..text.find("</EncryptedData>").unwrap() + "</EncryptedData>".len()];
    fs::write(folder.join("template"), emptied(element, "CipherValue")).unwrap();
    fs::write(folder.join("clear"), decrypted.replace("sip:e1@", "sip:e2@")).unwrap();
    let node = "--node-name urn:3gpp:ns:mcdataInfo:1.0:mcdata-calling-user-id";
    let theirs =
        run(folder, &format!("xmlsec1 --encrypt --aeskey:{name} aes --xml-data clear {node} template"))
            .unwrap();
    let theirs = String::from_utf8(theirs).unwrap();
    assert!(!theirs.contains("sip:e2"), "{theirs}");
    let signed =
        with_part("--sign", &theirs, &emptied(&emptied(&signature, "DigestValue"), "SignatureValue"))
            .unwrap();
    let body = multipart::join(vec![
        Part { octets: theirs.into(), ..info.clone() },
        Part::new(media_type::SIGNATURES, signed),
    ]);
    assert_eq!(
        hop.open((&body).into(), Switches::ALL, Utc::now()).unwrap().info().calling_user,
        Some(user("e2"))
    );
}
