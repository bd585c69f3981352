//! The Upload step of a checkup.

use std::{sync::Arc, time::Duration};

use chrono::Utc;
use mcdata_client::{
    Client, Expected, Meter, Target, TransferError,
    file_http::Download,
    rights::{Right, Towards},
};
use mcdata_problem::{Code, Problem};
use mcdata_wire::MessageId;
use tokio::{fs, time::sleep};

use crate::{desk::ledger::Ledger, folder::STAGING, problems};

const CONTENT: &[u8] = b"A connection check by MCData Console. It is offered to nobody.\n";
/// For a server that says when it will no longer be busy.
const LONGEST_PAUSE: Duration = Duration::from_secs(5);

/// Uploads a small file and fetches it again. Gives the server's name, or `None` if no file may be sent.
pub(crate) async fn try_upload(ledger: &Arc<Ledger>, client: &Client) -> Result<Option<String>, Problem> {
    let (profile, meter) = (client.profile(), Meter::default());
    let groups = profile.groups.iter().map(|group| (Some(&group.id), Towards::Group(&group.id)));
    let direct = (None, profile.contacts.first().map_or(Towards::Stranger, |it| Towards::User(&it.id)));
    let mut allowed =
        [direct].into_iter().chain(groups).filter(|&(_, to)| profile.denial(Right::File, to).is_none());
    let Some((group, _)) = allowed.next() else { return Ok(None) };

    let folder = ledger.folder().join(STAGING);
    let [sent, fetched] = [(); 2].map(|()| folder.join(MessageId::random().to_string()));
    let disk = |error| problems::disk(&folder, &error);
    let round_trip = async {
        fs::write(&sent, CONTENT).await.map_err(disk)?;
        let target = group.map_or(Target::User(profile.user.clone()), |it| Target::Group(it.clone()));
        let sealing = client.file_protection.seal(&target, (MessageId::random(), Utc::now()), &sent).await;
        let mut seal = sealing.map_err(|error| problems::uploading(&error))?;
        let mut uploaded = client.files.upload(&mut seal, &sent, &meter).await;
        if let Err(TransferError::Busy(pause)) = uploaded
            && pause <= LONGEST_PAUSE
        {
            sleep(pause).await;
            uploaded = client.files.upload(&mut seal, &sent, &meter).await;
        }
        let url = uploaded.map_err(|error| problems::uploading(&error))?;
        let size = seal.size();
        let expected = Expected { size: Some(size), hash: seal.hash, limit: size };
        let download = Download { url: &url, path: &fetched, expected, is_emergency: false };
        let fetching = client.files.download(&download, &meter);
        fetching.await.map_err(|error| problems::downloading(&error, &folder))?;
        let sentence = "The file server gave back other content than it was given. Tell your administrator.";
        let changed = Problem::new(Code::FileDamaged, sentence);
        (seal.hash.is_some() || fs::read(&fetched).await.map_err(disk)? == CONTENT)
            .then_some(())
            .ok_or(changed)
    };
    let outcome = round_trip.await;
    _ = (fs::remove_file(&sent).await, mcdata_client::discard_partial(&fetched).await);
    outcome.map(|()| client.profile().content_url.as_ref().map(|url| url.authority().to_owned()))
}
