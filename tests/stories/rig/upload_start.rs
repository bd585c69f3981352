//! The start of an upload to the lab, up to the file's first octet, for a test that sends it by a bare socket.

use mcdata_desk::Profile;

pub(crate) fn upload_start(profile: &Profile, file_size: u64) -> String {
    let info = format!(
        "<mcdatainfo><mcdata-Params><request-type>one-to-one-fd</request-type>\
         <mcdata-calling-user-id>{}</mcdata-calling-user-id></mcdata-Params></mcdatainfo>",
        profile.user
    );
    format!(
        "POST {} HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer {}\r\nContent-Type: multipart/mixed;boundary=b\r\n\
         Content-Length: {}\r\n\r\n--b\r\nContent-Type: application/vnd.3gpp.mcdata-info+xml\r\n\r\n{info}\r\n\
         --b\r\nContent-Type: application/octet-stream\r\nContent-Length: {file_size}\r\n\r\n",
        profile.content_url.as_ref().unwrap().path(),
        profile.token.as_ref().unwrap(),
        file_size + 1000
    )
}
