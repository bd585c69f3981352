//! Commits what the user wants to send to the outbox.

use std::{fs, sync::Arc};

use chrono::Utc;
use mcdata_client::{Client, Meter};
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    Content, Error, FileSource, Item, ItemAction, ItemKey, ItemState, NewFile, NewItem, Particulars,
    Protection, Via, Wanted,
};
use mcdata_wire::{AliasId, MessageId, Priority};

use super::{audience::Destination, staging::unstage};
use crate::{
    Progress,
    desk::{
        emergency::runner::BoardRunner,
        ledger::{Effect, Ledger, obey},
        progress::with_progress,
        tasks::Tasks,
        upkeep::move_journal::{Move, settle_copy},
    },
    files::{
        lane::{ATTACHMENTS, Lane, URGENT_ATTACHMENTS},
        name::SafeName,
        source,
    },
    folder::{SENT, STAGING},
    problems,
    protocol::{FileOrder, LocalFile, Phase, TextOrder},
    rules::Input,
};

/// Items that may be on their way out. One with a priority is taken beyond these.
const MAX_WAITING: usize = 10_000;

pub fn check_forwardable(item: &Item) -> Result<(), Problem> {
    let sentence = match &item.file {
        _ if item.allows(ItemAction::Forward) => return Ok(()),
        _ if item.protection.is_closed() => "This could not be read, so it cannot be sent on.",
        None => "A status cannot be sent on. Write a message instead.",
        Some(_) if item.replaced_by.is_some() => "This file has been replaced. Forward its latest version.",
        Some(_) if item.recalled_at.is_some() => "Its sender has recalled this file, so it is not sent on.",
        Some(_) => "This file has not been downloaded. Accept it first.",
    };
    Err(Problem::new(Code::CannotForward, sentence))
}

pub(crate) struct Outbox {
    pub(crate) ledger: Arc<Ledger>,
    pub(crate) client: Arc<Client>,
    pub(crate) board: Arc<BoardRunner>,
    pub(crate) tasks: Arc<Tasks>,
}

impl Outbox {
    /// Resolves once the text is in the outbox. Events tell the rest.
    pub(crate) async fn send_text(&self, order: TextOrder) -> Result<Item, Problem> {
        let profile = self.client.profile();
        order.check(&profile)?;
        let named = (order.parties(), order.incident.clone());
        let mut to =
            Destination::of(&self.ledger, &profile, named, (order.conversation, order.reply_to)).await?;
        to.check(order.priority, &profile, |party| order.check_for(party, &profile))?;
        let text =
            order.status.map_or(order.text, |status| profile.status_text(to.place().0.group(), status));
        let content = Content::Text { text, octets: None, status: order.status };
        let mut item = self.new_item(MessageId::random(), &to, (order.priority, order.alias), content);
        item.wanted = order.wanted.or(order.needs_reply.then_some(Wanted::Both));
        item.particulars.needs_reply = order.needs_reply;
        self.enqueue(item, to, order.deadline.map(|seconds| (seconds, order.chases)), None).await
    }

    /// Resolves once the file has been copied into the outbox. Events tell the rest.
    pub(crate) async fn send_file(&self, mut order: FileOrder) -> Result<Item, Problem> {
        let is_urgent = order.priority > Priority::Normal || self.board.lock().view().own_emergency;
        let lane = if is_urgent { &URGENT_ATTACHMENTS } else { &ATTACHMENTS };
        let forwarded_name = self.take_forwarded(&mut order).await?;
        let replaced = self.take_replaced(&mut order).await?;
        let profile = self.client.profile();
        let checking = lane.run(may_block!(move || Ok((order.check(&profile)?, order, profile))));
        let (mut local, order, profile) = checking.await?;
        local.name = forwarded_name.unwrap_or(local.name);

        let named = (order.parties(), order.incident.clone());
        let mut to = match &replaced {
            Some(old) => Destination::as_of(&self.ledger, &profile, old).await?,
            None => {
                Destination::of(&self.ledger, &profile, named, (order.conversation, order.reply_to)).await?
            }
        };
        to.choose(&order.only);
        to.check(order.priority, &profile, |party| order.check_for(party, local.size, &profile))?;
        let id = MessageId::random();
        let mut item =
            self.new_item(id, &to, (order.priority, order.alias.clone()), Content::File(Box::default()));
        // What fits inside the requests to only some of them goes to all by HTTP.
        let ways = to.parties().map(|party| order.route(party, local.size, item.priority, &profile).via);
        let file = NewFile {
            mandatory: order.mandatory,
            via: ways.reduce(|one, other| if one == other { one } else { Via::Http }).unwrap_or_default(),
            source: FileSource {
                available_for: order.available_for,
                requested_priority: order.requested_priority,
                ..FileSource::default()
            },
            ..self.keep_copy(id, local, lane).await?
        };
        item.content = Content::File(Box::new(file));
        item.wanted = (!order.no_report).then_some(Wanted::Download);
        let item = self
            .enqueue(item, to, order.deadline.map(|seconds| (seconds, order.chases)), order.replaces)
            .await;
        settle_copy(&self.ledger, id).await;
        let item = item?;
        unstage(&self.ledger, &order.path).await;
        if let Some(old) = replaced.filter(|it| it.sent_at.is_none()) {
            // If it has gone meanwhile, it is recalled like any other.
            _ = self.tasks.cancel(old.key).await;
        }
        Ok(item)
    }

    /// Gives the order the stored file's path, and gives that file's own name.
    async fn take_forwarded(&self, order: &mut FileOrder) -> Result<Option<String>, Problem> {
        let Some(key) = order.forward else { return Ok(None) };
        let item = self.ledger.item(key).await?;
        check_forwardable(&item)?;
        let file = item.file.ok_or(Error::NoSuchItem)?;
        order.path = file.path.unwrap_or_default();
        if tokio::fs::metadata(&order.path).await.is_err() {
            return Err(Problem::new(
                Code::FileNotFound,
                "The desk's copy of this file has been moved or deleted, so it cannot be sent on.",
            ));
        }
        Ok(Some(file.name))
    }

    /// A new version is mandatory if the old one was, and has its deadline unless it is given another.
    async fn take_replaced(&self, order: &mut FileOrder) -> Result<Option<Item>, Problem> {
        let Some(key) = order.replaces else { return Ok(None) };
        let old = self.ledger.own_item(key).await?;
        let names_audience =
            !order.parties().is_empty() || order.incident.is_some() || !order.only.is_empty();
        let sentence = match &old.file {
            _ if names_audience => "A new version goes to the old one's audience. Name no other.",
            Some(_) if old.replaced_by.is_some() => {
                "This file has been replaced already. Replace its latest version."
            }
            Some(file) if old.allows(ItemAction::Replace) => {
                self.ledger.check_mode(&old)?;
                order.mandatory |= file.mandatory;
                order.deadline =
                    order.deadline.or(old.deadline.filter(|_| !order.no_report).map(|it| it.seconds));
                return Ok(Some(old));
            }
            _ => {
                "Only a file that this desk has sent can be replaced. Send the new one as a file of its own."
            }
        };
        Err(Problem::new(Code::CannotReplace, sentence))
    }

    /// Sends an item that was held, refused or cancelled.
    pub(crate) async fn retry(&self, key: ItemKey) -> Result<(), Problem> {
        let item = self.ledger.own_item(key).await?;
        // It may go the other way than it was written for, unless a part of it has gone or it would lose its priority.
        if item.sent_at.is_some() || item.priority > Priority::Normal {
            self.ledger.check_mode(&item)?;
        }
        let off_network = self.ledger.is_off_network;
        self.ledger
            .commit(move |db| {
                db.set_off_network(key, off_network)?;
                db.forget_uploads(key)?;
                obey(db, &db.item(key)?, Input::Retry, Utc::now())
            })
            .await
    }

    /// Cancels an item and drops the copy of its file, unless the server has it after all. Says whether it did.
    pub(crate) async fn withdraw(&self, key: ItemKey) -> Result<bool, Problem> {
        // It cannot be cancelled if it was refused or sent meanwhile, and the item itself says which.
        _ = self.tasks.cancel(key).await;
        let item = self.ledger.item(key).await?;
        if item.outgoing && item.sent_at.is_none() {
            _ = tokio::fs::remove_dir_all(self.ledger.folder().join(SENT).join(item.id.to_string())).await;
        }
        Ok(item.state != ItemState::Sent)
    }

    fn new_item(
        &self,
        id: MessageId,
        to: &Destination,
        (asked, alias): (Priority, Option<AliasId>),
        content: Content,
    ) -> NewItem {
        let (party, conversation) = to.place();
        let priority =
            to.parties().map(|party| self.board.apply_emergency(party, asked, alias.as_ref())).max();
        NewItem {
            account: self.ledger.user().clone(),
            party,
            conversation,
            id,
            sender: Some(self.ledger.user().clone()),
            at: Utc::now(),
            reply_to: to.reply_to,
            wanted: None,
            priority: priority.unwrap_or(asked),
            alias,
            off_network: self.ledger.is_off_network,
            protection: Protection::Clear,
            content,
            particulars: Particulars { incidents: to.incidents.clone(), ..Particulars::default() },
        }
    }

    async fn keep_copy(
        &self,
        id: MessageId,
        local: LocalFile,
        lane: &'static Lane,
    ) -> Result<NewFile, Problem> {
        let root = self.ledger.folder().to_owned();
        let meter = Meter::default();
        let progress = Progress::start(id, None, Phase::Preparing, Some(local.size));
        let counter = meter.clone();
        let copying = lane.run(may_block!(move || {
            let staged = root.join(STAGING).join(id.to_string());
            let kept = root.join(SENT).join(id.to_string());
            let copy =
                source::copy(&local, &staged, &counter).inspect_err(|_| _ = fs::remove_file(&staged))?;
            let name = SafeName::new(&local.name)
                .give_to(&staged, &kept, |_| false, |_| Move::Copy(id).note(&root))
                .map_err(|error| problems::disk(&kept, &error))?;
            Ok(NewFile {
                media_type: Some(mime_guess::from_path(&local.name).first_or_octet_stream().to_string()),
                name: local.name,
                size: Some(local.size),
                hash: Some(copy.sha1.to_string()),
                sha256: Some(copy.sha256_hex()),
                path: Some(format!("{SENT}/{id}/{name}")),
                ..NewFile::default()
            })
        }));
        with_progress(&self.ledger.events, progress, &meter, copying).await
    }

    async fn enqueue(
        &self,
        mut item: NewItem,
        to: Destination,
        deadline: Option<(u32, u32)>,
        replaces: Option<ItemKey>,
    ) -> Result<Item, Problem> {
        if item.priority == Priority::Normal && self.tasks.outgoing.len() >= MAX_WAITING {
            let sentence = "The outbox is at its limit of 10,000 items. Wait for some to go, or cancel them.";
            return Err(Problem::new(Code::OverLimit, sentence));
        }
        let has_extensions = self.client.profile().extensions;
        self.ledger
            .commit_with(move |db| {
                item.at = Utc::now();
                if let Some(old) = replaces.map(|key| db.item(key)).transpose()? {
                    old.replaced_by.map_or(Ok(()), |_| Err(Error::WrongState(old.state)))?;
                    item.particulars.version = Some(old.next_version());
                }
                let key = to.add(db, &item, has_extensions)?;
                if let Some((seconds, chases)) = deadline {
                    db.set_deadline(key, seconds, chases, None)?;
                }
                let item = db.item(key)?;
                let changed = replaces.into_iter().chain([key]).map(|key| Effect::Changed(key, None));
                Ok((item.clone(), changed.chain([Effect::Restart(Box::new(item))]).collect()))
            })
            .await
    }
}
