//! Downloads from a server that answers each request as a script says.

use std::{path::PathBuf, sync::Arc};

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
    async fn answering(script: &[&str]) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("http://{}/files/1", listener.local_addr().unwrap()).parse().unwrap();
        let (requests, script) = (
            Arc::<Mutex<Vec<_>>>::default(),
            script.iter().map(|it| format!("HTTP/1.1 {it}")).collect::<Vec<_>>(),
        );
        let seen = requests.clone();
        tokio::spawn(async move {
            for answer in script {
                let (mut stream, mut head) = (listener.accept().await.unwrap().0, Vec::new());
                while !head.ends_with(b"\r\n\r\n") {
                    head.push(stream.read_u8().await.unwrap());
                }
                seen.lock().push(Fields::read(&head).unwrap().0);
                stream.write_all(answer.as_bytes()).await.unwrap();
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
    assert_eq!(receiver.files_left(), 1);
}

#[tokio::test]
async fn however_a_server_answers_a_range_the_file_is_never_spliced() {
    let other = "200 OK\r\nETag: \"v2\"\r\nContent-Length: 10\r\n\r\nabcdefghij";
    let cases: [(&[&str], &str, &[&str]); 11] = [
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
        (&["200 OK\r\nETag: W/\"v1\"\r\nContent-Length: 10\r\n\r\n0123", other], "abcdefghij", &["-", "-"]),
        (
            &[
                CUT,
                "206 P\r\nContent-Range: bytes 4-5/10\r\n\r\n45",
                "206 P\r\nContent-Range: bytes 6-9/10\r\n\r\n6789",
            ],
            FILE,
            &["-", "bytes=4-", "bytes=6-"],
        ),
        (
            &[
                "200 OK\r\nTransfer-Encoding: chunked\r\n\r\n4\r\n0123\r\n",
                "200 OK\r\nTransfer-Encoding: chunked\r\n\r\na\r\n0123456789\r\n0\r\n\r\n",
            ],
            FILE,
            &["-", "-"],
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
