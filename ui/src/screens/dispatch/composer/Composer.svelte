<script lang="ts">
  import Activity from '@lucide/svelte/icons/activity';
  import Paperclip from '@lucide/svelte/icons/paperclip';
  import SendHorizontal from '@lucide/svelte/icons/send-horizontal';
  import { ask, transport } from '../../../bridge';
  import type { Conversation } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import Denial from '../../../controls/Denial.svelte';
  import DeniedButton from '../../../controls/DeniedButton.svelte';
  import Hint from '../../../controls/Hint.svelte';
  import Menu from '../../../controls/Menu.svelte';
  import Select from '../../../controls/Select.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import RoleHints from '../../../features/audiences/RoleHints.svelte';
  import { textReportOptions } from '../../../format/status';
  import { plainLine } from '../../../format/text';
  import { getDesk } from '../../../state/desk.svelte';
  import type { Draft } from '../../../state/sending/draft.svelte';
  import { emergencies } from '../../../state/emergencies.svelte';
  import { conversationWith } from '../../../state/party';
  import { planFile } from '../../../state/sending/file-plan';
  import { Query } from '../../../state/queries/query.svelte';
  import { priorityDenial } from '../../../state/rights';
  import { session } from '../../../state/session.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import { describeProblem } from '../../../words/problems';
  import AttachmentTray from './AttachmentTray.svelte';
  import Destination from './Destination.svelte';
  import MessageBox from './MessageBox.svelte';
  import { isTextWithPicture } from './pasted';
  import PriorityNotice from './PriorityNotice.svelte';
  import PrioritySelect from './PrioritySelect.svelte';
  import QuickTexts from './QuickTexts.svelte';
  import ReplyingTo from './ReplyingTo.svelte';
  import SendAs from './SendAs.svelte';
  import ToLine from './ToLine.svelte';

  /** `conversations` are those of the draft's own party, latest first, once they are known. */
  let { draft, conversations }: { draft: Draft; conversations?: Conversation[] } = $props();
  const desk = getDesk();
  const { navigation } = desk;

  const choices = $derived(draft.choices);
  /** What a draft that began now would continue. A send sets it, ahead of the list. */
  let latest = $derived(
    navigation.scope.kind === 'new' ? null : conversations && (conversations[0]?.id ?? null),
  );
  const conversation = $derived(
    draft.conversation ?? (choices.thread === undefined ? latest : choices.thread) ?? null,
  );
  const continued = $derived.by(() => {
    const isPlain = !choices.replyTo && draft.party.kind !== 'several';
    if (!isPlain || navigation.scope.kind !== 'all' || !conversations?.length) return undefined;
    return conversation === null ? null : conversations.find(({ id }) => id === conversation);
  });

  // Once a draft has begun, only the user changes its conversation or its role.
  $effect.pre(() => {
    if (!draft.isBegun) choices.thread = choices.role = undefined;
    else {
      if (choices.thread === undefined) choices.thread = latest;
      if (choices.role === undefined && desk.usableAliases.length > 0) choices.role = desk.alias;
    }
  });
  $effect(() => {
    void draft.kept;
    draft.saveSoon();
  });

  const hasFiles = $derived(draft.attachments.length > 0);
  const largest = $derived(Math.max(0, ...draft.attachments.map(({ size }) => size ?? 0)) || null);
  const audience = $derived(desk.audienceOf(draft));
  const name = $derived.by(() => {
    const incident = draft.incident === null ? undefined : desk.incidents.withId(draft.incident);
    if (incident) return plainLine(incident.name);
    return desk.directory.partyNames(draft.parties) || t('audiences-several');
  });
  const statuses = $derived(
    (draft.place.kind === 'group' && desk.group(draft.party)?.statuses) || [],
  );
  const priority = $derived(
    emergencies.ownEmergency && !desk.offNetwork ? 'emergency' : choices.priority,
  );
  const wanted = $derived(
    choices.wanted === undefined ? desk.settings.text_reports : choices.wanted,
  );
  const octets = $derived(new TextEncoder().encode(draft.text.trim()).length);
  const denied = $derived(desk.denied(draft.party));
  const limits = $derived(desk.limitsOf(draft));
  const limit = $derived(limits.text_size);
  const tooLong = $derived(
    octets > limit
      ? t('composer-this-text-is-count-bytes', { count: octets - limit, limit })
      : null,
  );
  const inSession = $derived(desk.textSessions.with(draft.party) !== undefined);
  const textGoesLive = $derived(!inSession && !desk.offNetwork && octets > limits.signalling_size);
  const longNote = $derived(
    textGoesLive && !tooLong
      ? t('composer-this-text-is-over-count-bytes', { count: limits.signalling_size })
      : null,
  );
  const key = $derived(desk.keyFor(draft.party));
  const keyNote = $derived(
    key && key.state !== 'usable'
      ? t('protection-no-usable-key', { kind: key.kind, state: key.state })
      : null,
  );
  const question = $derived(
    hasFiles && {
      size: largest,
      priority,
      via: desk.offNetwork ? null : choices.via,
      available_for: choices.availableFor,
      group: audience.find((party) => party.kind === 'group')?.id,
    },
  );
  const route = new Query(async () => {
    const asked = question;
    return asked ? { asked, ...(await ask({ command: 'file-route', ...asked })) } : null;
  });
  $effect(() => {
    // The limits change with the network's documents.
    void [question, limits];
    void route.refresh();
  });
  // Until the desk has answered, nothing is objected to. It checks the order itself in any case.
  const answer = $derived(route.value?.asked === question ? route.value : null);
  const plan = $derived(
    hasFiles ? planFile(choices, largest, answer, limits, desk.offNetwork) : null,
  );
  // A permission can be withdrawn while the draft is being written.
  const forbidden = $derived(
    (hasFiles ? denied.file : undefined) ??
      (octets > 0 ? denied.text : undefined) ??
      priorityDenial(denied, choices.priority),
  );
  const fault = $derived(forbidden ?? tooLong ?? plan?.fault);
  const refusal = $derived(
    session.explains(draft.sending.problem)
      ? t('composer-not-sent')
      : describeProblem(draft.sending.problem),
  );
  const warning = $derived(fault ?? refusal);
  const ready = $derived(
    !fault && (hasFiles ? draft.attachments.every(({ problem }) => !problem) : octets > 0),
  );

  async function send() {
    if (!ready || draft.sending.busy) return;
    const { scope } = navigation;
    // The prop follows the screen, and the dispatcher may move on while a large file is copied.
    const sending = draft;
    const items = await sending.send({
      wanted,
      alias: desk.aliasOf(draft),
      offNetwork: desk.offNetwork,
    });
    const item = items.find(({ needs_reply }) => needs_reply) ?? items[0];
    if (!item || navigation.scope !== scope) return;
    const id = conversationWith(item, sending.place);
    if (id && scope.kind === 'new')
      navigation.narrow(sending.isBegun ? { kind: 'all' } : { kind: 'one', id });
    else if (id && conversations) latest = id;
    navigation.selected = item.key;
    navigation.composerWanted = true;
  }

  function handleKey(event: KeyboardEvent) {
    if (event.key === 'Enter' && !event.shiftKey) {
      if (event.ctrlKey || event.metaKey) choices.needsReply = true;
      // An Enter that is still held from a dialog must not send the draft that lay here.
      if (!event.repeat) void send();
    } else if (event.key === 'Escape' && choices.replyTo) choices.replyTo = null;
    else return;
    event.preventDefault();
  }

  async function attachPasted(event: ClipboardEvent) {
    const clipboard = event.clipboardData;
    if (!clipboard || isTextWithPicture(clipboard) || document.querySelector('dialog[open]'))
      return;
    if (clipboard.files.length > 0) event.preventDefault();
    const { place } = draft;
    const files = await transport.pastedFiles(clipboard);
    if (files.length > 0) desk.attach(place, files);
  }
</script>

<svelte:window onpaste={attachPasted} />

<div class="composer flex-column gap-1" role="group" aria-label={t('composer-composer')}>
  <Warning message={warning} />
  {#if denied.text !== warning}<Denial reason={denied.text} />{/if}
  <Hint message={keyNote ?? longNote} />
  <RoleHints parties={audience} />
  <div class="box flex-column">
    {#if !desk.offNetwork}<PriorityNotice {draft} {priority} live={plan?.via === 'media'} />{/if}
    <ToLine {draft} />
    {#if choices.replyTo}
      <ReplyingTo answered={choices.replyTo} oncancel={() => (choices.replyTo = null)} />
    {/if}
    {#if plan}<AttachmentTray {draft} {plan} />{/if}
    <MessageBox
      label={t('composer-message-party', { party: name })}
      readonly={denied.text !== undefined && draft.text === ''}
      bind:value={draft.text}
      onkeydown={handleKey}
      onblur={draft.save}
    />
    <div class="tools">
      {#if denied.file}
        <DeniedButton label={t('common-attach-file')} icon={Paperclip} reason={denied.file} />
      {:else}
        <Button
          variant="quiet"
          icon={Paperclip}
          label={t('common-attach-file')}
          onclick={() => desk.pickFiles()}
        />
      {/if}
      <QuickTexts denial={denied.text} onpick={(text) => desk.compose(draft.place).append(text)} />
      {#if statuses.length > 0}
        <Menu
          label={t('composer-send-status')}
          icon={Activity}
          denial={denied.status}
          caption={t('composer-goes-to-group-at-once')}
          options={statuses.map(({ id, text }) => ({ value: id, label: text }))}
          onpick={(status) => draft.sendStatus(status, conversation, desk.aliasOf(draft))}
        />
      {/if}
      <PrioritySelect {draft} bind:value={() => priority, (value) => (choices.priority = value)} />
      {#if (!hasFiles || octets > 0) && !choices.needsReply}
        <Select
          quiet
          label={t('composer-reports-for-this-text')}
          options={textReportOptions()}
          bind:value={() => wanted, (value) => (choices.wanted = value)}
        />
      {/if}
      <span class="fill"></span>
      <Button
        variant={priority === 'emergency' ? 'emergency' : 'primary'}
        icon={SendHorizontal}
        disabled={!ready}
        busy={draft.sending.busy}
        onclick={send}
      >
        {t('common-send')}
      </Button>
    </div>
  </div>
  <div class="footer">
    <Destination {draft} {continued} />
    <SendAs {draft} />
  </div>
</div>

<style>
  .composer {
    min-height: 0;
    padding: var(--space-2) var(--space-4) var(--space-1);
  }

  .box {
    min-height: 0;
    border: 1px solid var(--line-control);
    border-radius: var(--radius-lg);
    background: var(--raised);
  }

  .box:has(:global(textarea:focus)) {
    border-color: var(--accent-ink);
    box-shadow: 0 0 0 1px var(--accent-ink);
  }

  .tools {
    display: flex;
    align-items: center;
    padding: 0 var(--space-1) var(--space-1);
  }

  .footer {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    align-items: center;
  }
</style>
