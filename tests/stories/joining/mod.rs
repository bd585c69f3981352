//! Getting onto a network, and staying there.

mod certificates;
mod dns;
mod documents;
mod profiles;
mod protected;
mod registration;
mod seat;
mod tokens;
mod udp;

use mcdata_desk::{Event, Status, Via, Wanted};

use crate::rig::{
    operator::Operator,
    scene::{Scene, group},
};

const SIGN_IN: &str = "[access]\nsign_in = true\n";

/// A text, and a file by each way, go from one console to another, and their reports come back.
pub(crate) async fn exchange(scene: &Scene, desk: &mut Operator, e1: &mut Operator) {
    let profile = e1.desk.profile();
    let receiver = profile.user.user_part();
    let text = desk.write(group("north"), "Radio check", Wanted::Delivery).await;
    assert_eq!(e1.next_arrival().await.text.as_deref(), Some("Radio check"));
    desk.until_report(&text, receiver, Status::Delivered).await;

    for via in [Via::Http, Via::Media] {
        let order = scene.order(group("north"), 300_000, via);
        let (original, file) =
            (std::fs::read(&order.path).unwrap(), desk.desk.send_file(order).await.unwrap());
        e1.accept_next().await;
        let saved = e1.wait_for(|event| match event {
            Event::FileSaved { path, via, .. } => Some((std::fs::read(path).unwrap(), *via)),
            _ => None,
        });
        assert!(saved.await == (original, via));
        desk.until_report(&file, receiver, Status::Downloaded).await;
    }
}
