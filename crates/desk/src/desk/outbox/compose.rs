//! Commits what the user wants to send to the outbox.

use std::{fs, sync::Arc};

use chrono::Utc;
use mcdata_client::{Client, Meter};
use mcdata_problem::{Code, Problem};
use mcdata_store::{
    Content, FileSource, Item, ItemKey, ItemState, NewFile, NewItem, OutboxRequest, Party, Protection, Wanted,
};
use mcdata_wire::{ConversationId, MessageId, Priority, UserId};

use super::{orders::check_group_is_known, staging::unstage};
use crate::{
    Progress,
    desk::{
        emergency::runner::BoardRunner,
        ledger::{Effect, Ledger, obey},
        outbox::orders::known_members,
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

pub(crate) struct Outbox {
    pub(crate) ledger: Arc<Ledger>,
    pub(crate) client: Arc<Client>,
    pub(crate) board: Arc<BoardRunner>,
    pub(crate) tasks: Arc<Tasks>,
}

impl Outbox {
    /// Resolves once the text is in the outbox. Events tell the rest.
    pub(crate) async fn send_text(&self, order: TextOrder) -> Result<Item, Problem> {
        order.check(&self.client.profile())?;
        check_group_is_known(&order.to, &self.client.profile())?;
        let text = order
            .status
            .map_or(order.text, |status| self.client.profile().status_text(order.to.group(), status));
        let content = Content::Text { text, octets: None, status: order.status };
        let item = NewItem {
            conversation: self.conversation_for(order.conversation, order.reply_to).await?,
            reply_to: order.reply_to,
            wanted: order.wanted,
            priority: self.board.apply_emergency(&order.to, order.priority, order.alias.as_ref()),
            alias: order.alias,
            ..self.new_item(MessageId::random(), order.to, content)
        };
        self.enqueue(item, Vec::new(), None).await
    }

    /// Resolves once the file has been copied into the outbox. Events tell the rest.
    pub(crate) async fn send_file(&self, order: FileOrder) -> Result<Item, Problem> {
        let is_urgent = order.priority > Priority::Normal || self.board.lock().view().own_emergency;
        let lane = if is_urgent { &URGENT_ATTACHMENTS } else { &ATTACHMENTS };
        let profile = self.client.profile();
        let (local, order) = lane.run(may_block!(move || Ok((order.check(&profile)?, order)))).await?;
        check_group_is_known(&order.to, &self.client.profile())?;
        let conversation = self.conversation_for(order.conversation, order.reply_to).await?;
        let priority = self.board.apply_emergency(&order.to, order.priority, order.alias.as_ref());
        let id = MessageId::random();
        let file = NewFile {
            mandatory: order.mandatory,
            via: order.route(local.size, priority, &self.client.profile()).via,
            source: FileSource {
                available_for: order.available_for,
                requested_priority: order.requested_priority,
                ..FileSource::default()
            },
            ..self.keep_copy(id, local, lane).await?
        };
        let item = NewItem {
            conversation,
            reply_to: order.reply_to,
            wanted: (!order.no_report).then_some(Wanted::Download),
            priority,
            alias: order.alias,
            ..self.new_item(id, order.to, Content::File(Box::new(file)))
        };
        let item =
            self.enqueue(item, order.only, order.deadline.map(|seconds| (seconds, order.chases))).await;
        settle_copy(&self.ledger, id).await;
        let item = item?;
        unstage(&self.ledger, &order.path).await;
        Ok(item)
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
                db.set_upload(key, None, None)?;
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

    fn new_item(&self, id: MessageId, party: Party, content: Content) -> NewItem {
        NewItem {
            account: self.ledger.user().clone(),
            party,
            conversation: ConversationId::random(),
            id,
            sender: Some(self.ledger.user().clone()),
            at: Utc::now(),
            reply_to: None,
            wanted: None,
            priority: Priority::Normal,
            alias: None,
            off_network: self.ledger.is_off_network,
            protection: Protection::Clear,
            content,
        }
    }

    async fn conversation_for(
        &self,
        given: Option<ConversationId>,
        reply_to: Option<MessageId>,
    ) -> Result<ConversationId, Problem> {
        let (None, Some(id)) = (given, reply_to) else {
            return Ok(given.unwrap_or_else(ConversationId::random));
        };
        let answered = self.ledger.store.read(move |db| db.items_with_id(id)).await?;
        let unknown =
            format!("This desk has no message {id} to reply to. Check the ID, or name its conversation too.");
        answered.first().map(|item| item.conversation).ok_or_else(|| Problem::new(Code::UnknownItem, unknown))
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
        item: NewItem,
        mut chosen: Vec<UserId>,
        deadline: Option<(u32, u32)>,
    ) -> Result<Item, Problem> {
        if item.priority == Priority::Normal && self.tasks.outgoing.len() >= MAX_WAITING {
            let sentence = "The outbox is at its limit of 10,000 items. Wait for some to go, or cancel them.";
            return Err(Problem::new(Code::OverLimit, sentence));
        }
        chosen.sort();
        chosen.dedup();
        // Without the extension, any server understands a request to each. The item goes by the first ID.
        let requests: Vec<_> = if chosen.is_empty() || self.client.profile().extensions {
            vec![OutboxRequest::first(item.id, None)]
        } else {
            let ids = [item.id].into_iter().chain(std::iter::repeat_with(MessageId::random));
            ids.zip(&chosen).map(|(id, user)| OutboxRequest::first(id, Some(user.clone()))).collect()
        };
        let is_chosen = !chosen.is_empty();
        let mut expected =
            if is_chosen { chosen } else { known_members(&item.party, &self.client.profile()).to_vec() };
        expected.retain(|user| user != self.ledger.user());

        self.ledger
            .commit_with(move |db| {
                let key = db.add_outgoing(&item, &expected, is_chosen, &requests)?;
                if let Some((seconds, chases)) = deadline {
                    db.set_deadline(key, seconds, chases, None)?;
                }
                let item = db.item(key)?;
                Ok((item.clone(), vec![Effect::Changed(key, None), Effect::Restart(Box::new(item))]))
            })
            .await
    }
}
