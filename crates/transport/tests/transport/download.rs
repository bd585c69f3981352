//! Downloads from a server that answers each request as a script says.

use std::{io::Write, path::PathBuf, sync::Arc, time::Duration};

use flate2::write::GzEncoder;
use mcdata_transport::{
    http::{ContentClient, Download},
    transfer::{Expected, Hasher, Meter, TransferError},
};
use mcdata_wire::header::Fields;
use parking_lot::Mutex;
use tempfile::TempDir;
use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::TcpListener,
};
use url::Url;

const FILE: &str = "0123456789";
/// The first four octets of ten, and then the connection drops.
const CUT: &str = "200 OK\r\nETag: \"v1\"\r\nContent-Length: 10\r\n\r\n0123";
const WHOLE: &str = "200 OK\r\nETag: \"v1\"\r\nContent-Length: 10\r\n\r\n0123456789";

struct Server {
    url: Url,
    requests: Arc<Mutex<Vec<Fields>>>,
}

impl Server {
    async fn answering(script: &[impl AsRef<[u8]>]) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("http://{}/files/1", listener.local_addr().unwrap()).parse().unwrap();
        let (requests, script) = (
            Arc::<Mutex<Vec<_>>>::default(),
            script.iter().map(|it| [b"HTTP/1.1 ", it.as_ref()].concat()).collect::<Vec<_>>(),
        );
        let seen = requests.clone();
        tokio::spawn(async move {
            for answer in script {
                let (mut stream, mut head) = (listener.accept().await.unwrap().0, Vec::new());
                while !head.ends_with(b"\r\n\r\n") {
                    head.push(stream.read_u8().await.unwrap());
                }
                seen.lock().push(Fields::read(&head).unwrap().0);
                stream.write_all(&answer).await.unwrap();
            }
        });
        Self { url, requests }
    }

    fn asked(&self, header: &str) -> Vec<String> {
        self.requests.lock().iter().map(|request| request.get(header).unwrap_or("-").to_owned()).collect()
    }
}

struct Receiver {
    client: ContentClient,
    path: PathBuf,
    folder: TempDir,
}

impl Receiver {
    fn of(home: &Server, other_origins: &[Url]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self {
            client: ContentClient::new(
                Default::default(),
                home.url.clone(),
                tokio::sync::watch::channel("secret".to_owned()).1,
                other_origins,
            ),
            path: folder.path().join("1"),
            folder,
        }
    }

    /// With no size or hash offered, nothing but the handling of ranges stands in the way of a spliced file.
    async fn fetch(&self, url: &Url, offered: Option<&str>) -> Result<String, TransferError> {
        let hash = offered.map(|content| {
            let mut hasher = Hasher::default();
            hasher.update(content.as_bytes());
            hasher.finish()
        });
        let download = Download {
            url: url.as_str(),
            path: &self.path,
            expected: Expected { size: offered.map(|it| it.len() as u64), hash, limit: 20 },
            is_emergency: false,
        };
        self.client.download(&download, &Meter::default()).await?;
        Ok(std::fs::read_to_string(&self.path).unwrap())
    }

    fn files_left(&self) -> usize {
        self.folder.path().read_dir().unwrap().count()
    }
}

#[tokio::test]
async fn a_dropped_download_resumes_with_range_and_if_range() {
    let server = Server::answering(&[CUT, "206 Partial\r\nContent-Range: bytes 4-9/10\r\n\r\n456789"]).await;
    let receiver = Receiver::of(&server, &[]);
    assert_eq!(receiver.fetch(&server.url, Some(FILE)).await.unwrap(), FILE);
    assert_eq!(server.asked("Range"), ["-", "bytes=4-"]);
    assert_eq!(server.asked("If-Range"), ["-", "\"v1\""]);
    assert!(server.asked("User-Agent").iter().all(|it| it.starts_with("MCData-Console/")));
    assert_eq!(receiver.files_left(), 1);
}

#[tokio::test]
async fn with_no_etag_it_resumes_by_a_date_that_is_past_or_else_by_the_offers_hash() {
    let date = "Mon, 02 Nov 2020 10:00:00 GMT";
    let cut = |fields: &str| format!("200 OK\r\n{fields}\r\nContent-Length: 10\r\n\r\n0123");
    let rest = |fields: &str, octets| format!("206 P\r\n{fields}Content-Range: bytes 4-9/10\r\n\r\n{octets}");
    let dated = cut(&format!("Last-Modified: {date}\r\nDate: Monday, 02-Nov-20 10:00:01 GMT"));
    let changed = rest("Last-Modified: Mon, 02 Nov 2020 10:00:07 GMT\r\n", "efghij");
    for (second, ranges) in [(rest("", "456789"), &["-", "bytes=4-"][..]), (changed, &["-", "bytes=4-", "-"])]
    {
        let server = Server::answering(&[&dated, &second, WHOLE]).await;
        assert_eq!(Receiver::of(&server, &[]).fetch(&server.url, None).await.unwrap(), FILE);
        assert_eq!(
            (server.asked("Range"), &*server.asked("If-Range")[1]),
            (ranges.iter().map(|&it| it.into()).collect(), date)
        );
    }

    for unsure in [
        cut(&format!("Last-Modified: {date}\r\nDate: {date}")),
        cut(&format!("ETag: W/\"v1\"\r\nLast-Modified: {date}\r\nDate: Mon Nov  2 11:00:00 2020")),
        "200 OK\r\nTransfer-Encoding: chunked\r\n\r\n4\r\n0123\r\n".to_owned(),
    ] {
        for (offered, second, ranges) in [
            (None, WHOLE.to_owned(), "- -"),
            (Some(FILE), rest("", "456789"), "- bytes=4-"),
            (Some(FILE), rest("", "efghij"), "- bytes=4- -"),
        ] {
            let server = Server::answering(&[&unsure, &second, WHOLE]).await;
            assert_eq!(Receiver::of(&server, &[]).fetch(&server.url, offered).await.unwrap(), FILE);
            assert_eq!(server.asked("Range").join(" "), ranges, "{unsure}");
            assert!(server.asked("If-Range").iter().all(|it| it == "-"));
        }
    }
}

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Default::default());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn coded(coding: &str, length: usize, body: &[u8]) -> Vec<u8> {
    let head =
        format!("200 OK\r\nETag: \"v1\"\r\nContent-Encoding: {coding}\r\nContent-Length: {length}\r\n\r\n");
    [head.as_bytes(), body].concat()
}

#[tokio::test]
async fn a_file_that_comes_compressed_is_saved_as_it_was_offered() {
    let packed = gzip(FILE);
    let whole = |coding, body: &[u8]| vec![coded(coding, body.len(), body)];
    let rest = format!("206 P\r\nContent-Range: bytes 12-{}/{}\r\n\r\n", packed.len() - 1, packed.len());
    for script in [
        whole("gzip", &packed),
        whole("X-GZIP, aws-chunked", &packed),
        whole("gzip", &[gzip("0123"), gzip("456789")].concat()),
        whole("UTF-8", FILE.as_bytes()),
        vec![coded("gzip", packed.len(), &packed[..12]), [rest.as_bytes(), &packed[12..]].concat()],
    ] {
        for offered in [None, Some(FILE)] {
            let server = Server::answering(&script).await;
            let receiver = Receiver::of(&server, &[]);
            assert_eq!(receiver.fetch(&server.url, offered).await.unwrap(), FILE);
            assert_eq!(receiver.files_left(), 1);
        }
    }
    let server = Server::answering(&whole("gzip", FILE.as_bytes())).await;
    assert_eq!(
        Receiver::of(&server, &[]).fetch(&server.url, Some(FILE)).await.unwrap(),
        FILE,
        "only labelled"
    );

    for (script, reason) in [
        (whole("gzip", &gzip(&"x".repeat(100_000))), "it is over the limit of 20 octets"),
        (whole("gzip", &packed[..packed.len() - 3]), "the server sent it compressed, and damaged"),
        (whole("br", b"unknown"), "the server sent it compressed, and not by gzip"),
    ] {
        let server = Server::answering(&script).await;
        let receiver = Receiver::of(&server, &[]);
        assert_eq!(receiver.fetch(&server.url, None).await.unwrap_err().to_string(), reason);
        assert_eq!(receiver.files_left(), 0);
    }
}

#[tokio::test]
async fn a_busy_server_is_waited_for_and_one_that_names_too_long_a_time_costs_no_part() {
    let busy = |head: &str| format!("{head}\r\nContent-Length: 0\r\n\r\n");
    let script = [busy("408 T"), busy("429 Slow"), busy("503 Busy\r\nRetry-After: 1"), WHOLE.to_owned()];
    let (server, start) = (Server::answering(&script).await, std::time::Instant::now());
    assert_eq!(Receiver::of(&server, &[]).fetch(&server.url, None).await.unwrap(), FILE);
    assert!(start.elapsed() >= Duration::from_millis(1600));

    for time in ["3600", "Mon, 02 Nov 2020 11:00:00 GMT\r\nDate: Mon, 02 Nov 2020 10:00:00 GMT"] {
        let server = Server::answering(&[CUT, &busy(&format!("429 Slow\r\nRetry-After: {time}"))]).await;
        let receiver = Receiver::of(&server, &[]);
        let error = receiver.fetch(&server.url, None).await.unwrap_err();
        assert!(matches!(error, TransferError::Busy(pause) if pause.as_secs() == 3600), "{error:?}");
        assert_eq!(std::fs::read_to_string(&receiver.path).unwrap(), "0123");
    }
}

#[tokio::test]
async fn however_a_server_answers_a_range_the_file_is_never_spliced() {
    let other = "200 OK\r\nETag: \"v2\"\r\nContent-Length: 10\r\n\r\nabcdefghij";
    let cases: [(&[&str], &str, &[&str]); 9] = [
        (&[CUT, "203 Proxied\r\nContent-Length: 10\r\n\r\n0123456789"], FILE, &["-", "bytes=4-"]),
        (&[CUT, WHOLE], FILE, &["-", "bytes=4-"]),
        (&[CUT, "206 P\r\ncontent-range: Bytes 4-9/10\r\n\r\n456789"], FILE, &["-", "bytes=4-"]),
        (&[CUT, other], "abcdefghij", &["-", "bytes=4-"]),
        (&[CUT, "206 P\r\nContent-Range: bytes 2-9/10\r\n\r\n23456789"], FILE, &["-", "bytes=4-"]),
        (&[CUT, "206 P\r\nContent-Range: bytes 6-9/10\r\n\r\n6789", WHOLE], FILE, &["-", "bytes=4-", "-"]),
        (
            &[CUT, "206 P\r\nETag: \"v2\"\r\nContent-Range: bytes 4-9/10\r\n\r\nefghij", other],
            "abcdefghij",
            &["-", "bytes=4-", "-"],
        ),
        (&[CUT, "416 R\r\nContent-Length: 0\r\n\r\n", WHOLE], FILE, &["-", "bytes=4-", "-"]),
        (
            &[
                CUT,
                "206 P\r\nContent-Range: bytes 4-5/10\r\n\r\n45",
                "206 P\r\nContent-Range: bytes 6-9/10\r\n\r\n6789",
            ],
            FILE,
            &["-", "bytes=4-", "bytes=6-"],
        ),
    ];
    for (script, file, ranges) in cases {
        for offered in [None, Some(file)] {
            let server = Server::answering(script).await;
            assert_eq!(
                Receiver::of(&server, &[]).fetch(&server.url, offered).await.unwrap(),
                file,
                "{script:?}"
            );
            assert_eq!(server.asked("Range"), ranges, "{script:?}");
        }
    }
}

#[tokio::test]
async fn a_range_of_an_unknown_total_is_trusted_only_if_the_offer_gave_the_size() {
    for (range, offered, asked) in [("4-9/*\r\n\r\n456789", Some(FILE), 2), ("4-5/*\r\n\r\n45", None, 3)] {
        let server =
            Server::answering(&[CUT, &format!("206 P\r\nContent-Range: bytes {range}"), WHOLE]).await;
        assert_eq!(Receiver::of(&server, &[]).fetch(&server.url, offered).await.unwrap(), FILE);
        assert_eq!(server.asked("Range").len(), asked);
    }
}

#[tokio::test]
async fn a_part_that_a_crash_damaged_is_fetched_again() {
    let server = Server::answering(&["206 P\r\nContent-Range: bytes 4-9/10\r\n\r\n456789", WHOLE]).await;
    let receiver = Receiver::of(&server, &[]);
    std::fs::write(&receiver.path, "01\0\0").unwrap();
    std::fs::write(receiver.path.with_extension("etag"), "\"v1\"").unwrap();
    assert_eq!(receiver.fetch(&server.url, Some(FILE)).await.unwrap(), FILE);
    assert_eq!(server.asked("Range"), ["bytes=4-", "-"]);
}

#[tokio::test]
async fn a_file_that_is_not_the_one_offered_is_discarded() {
    let endless = format!("200 OK\r\n\r\n{}", "x".repeat(30));
    for (answer, offered, reason) in [
        (WHOLE, Some("0123456780"), "its hash is not the one offered"),
        (WHOLE, Some("01234"), "its size is not the 5 octets offered"),
        (WHOLE, Some("0123456789ab"), "its size is not the 12 octets offered"),
        (&endless, None, "it is over the limit of 20 octets"),
        ("404 Gone\r\nContent-Length: 0\r\n\r\n", None, "HTTP status 404"),
    ] {
        let server = Server::answering(&[answer]).await;
        let receiver = Receiver::of(&server, &[]);
        assert_eq!(receiver.fetch(&server.url, offered).await.unwrap_err().to_string(), reason);
        assert_eq!(receiver.files_left(), 0);
    }
}

#[tokio::test]
async fn another_origin_is_reached_only_if_listed_and_never_gets_the_token() {
    let elsewhere = Server::answering(&[WHOLE]).await;
    let redirect = format!("302 Found\r\nLocation: {}\r\nContent-Length: 0\r\n\r\n", elsewhere.url);
    let home = Server::answering(&[&redirect, &redirect]).await;

    for url in [&elsewhere.url, &home.url] {
        let refused = Receiver::of(&home, &[]).fetch(url, None).await;
        assert!(matches!(refused, Err(TransferError::UnlistedOrigin(_))), "{refused:?}");
    }
    assert!(elsewhere.asked("Host").is_empty());

    let trusting = Receiver::of(&home, std::slice::from_ref(&elsewhere.url));
    assert_eq!(trusting.fetch(&home.url, None).await.unwrap(), FILE);
    assert_eq!(home.asked("Authorization"), ["Bearer secret"; 2]);
    assert_eq!(elsewhere.asked("Authorization"), ["-"]);
}

#[tokio::test]
async fn a_file_that_has_grown_by_being_packed_is_saved() {
    let noise: Vec<u8> =
        (0..1000_u32).flat_map(|it| <sha2::Sha256 as sha2::Digest>::digest(it.to_be_bytes())).collect();
    let mut packer = GzEncoder::new(Vec::new(), flate2::Compression::none());
    for piece in noise.chunks(100) {
        Write::write_all(&mut packer, piece).and(Write::flush(&mut packer)).unwrap();
    }
    let packed = packer.finish().unwrap();
    assert!(packed.len() > noise.len() * 21 / 20);
    let server = Server::answering(&[coded("gzip", packed.len(), &packed)]).await;
    let (folder, size) = (tempfile::tempdir().unwrap(), noise.len() as u64);
    let (path, expected) = (folder.path().join("1"), Expected { size: Some(size), hash: None, limit: size });
    let client = ContentClient::new(
        Default::default(),
        server.url.clone(),
        tokio::sync::watch::channel(String::new()).1,
        &[],
    );

    client
        .download(
            &Download { url: server.url.as_str(), path: &path, expected, is_emergency: false },
            &Meter::default(),
        )
        .await
        .unwrap();

    assert!(std::fs::read(path).unwrap() == noise);
}
