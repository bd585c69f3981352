//! The texts that needed a reply, with each recipient's.

use maud::html;
use mcdata_problem::Problem;
use mcdata_store::{
    Recipient,
    history::{Dossier, Query},
};

use super::{
    Out,
    html::{row, spaced, table, words},
    page::Page,
};
use crate::history::duration;

pub(super) fn write(page: &Page<'_>, dossier: &Dossier, out: &mut Out<'_>) -> Result<(), Problem> {
    let mut heading = Some(html! { h2 { "Texts that needed a reply" } });
    for &(at, key) in &dossier.items {
        let item = page.db.bare_item(key)?;
        if !item.needs_reply {
            continue;
        }
        let mut recipients = Vec::new();
        page.db.each_delivery(&Query { item: Some(key), ..page.terms.query.clone() }, |it| {
            recipients.extend(it.recipient)
        })?;
        let is_anyone_expected = recipients.iter().any(|it| it.expected);
        let counted = || recipients.iter().filter(|it| it.expected || !is_anyone_expected);
        let line = |it: &Recipient| {
            let took =
                it.replied_at.map(|then| duration((then - at).num_milliseconds().max(0).unsigned_abs()));
            let reply = html! {
                @match &it.reply { Some(text) => { "✓ " q { (words(text)) } }, None => "✕ no reply" }
            };
            let when = it.replied_at.map(|at| page.short_time(at)).unwrap_or_default();
            let cells = [
                page.name_and_id(Some(&it.user)),
                html! { (spaced(it.status.as_str())) },
                reply,
                when,
                html! { (took.unwrap_or_default()) },
            ];
            row(if item.awaits(it) { "lacks" } else { "" }, &cells)
        };
        out(html! {
            (heading.take().unwrap_or_default())
            h3 { (page.short_time(at)) " " q { (words(item.text.as_deref().unwrap_or_default())) } }
            p.verdict { b { (counted().filter(|it| it.reply.is_some()).count()) " of " (counted().count()) " replied" } "." }
            (table(&["Recipient", "Status", "Latest reply", "Came", "Took"], recipients.iter().map(line)))
        })?;
    }
    Ok(())
}
