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
  import { textReportOptions } from '../../../format/status';
  import { getDesk } from '../../../state/desk.svelte';
  import type { Draft } from '../../../state/sending/draft.svelte';
  import { emergencies } from '../../../state/emergencies.svelte';
  import { planFile } from '../../../state/sending/file-plan';
  import { Query } from '../../../state/queries/query.svelte';
  import { priorityDenial } from '../../../state/rights';
  import { session } from '../../../state/session.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import { describeProblem } from '../../../words/problems';
  import AttachmentTray from './AttachmentTray.svelte';
  import Destination from './Destination.svelte';
  import MessageBox from './MessageBox.svelte';
  import PriorityNotice from './PriorityNotice.svelte';
  import PrioritySelect from './PrioritySelect.svelte';
  import QuickTexts from './QuickTexts.svelte';
  import ReplyingTo from './ReplyingTo.svelte';
  import SendAs from './SendAs.svelte';

  /** `latest` is the conversation that a message continues when all of them are shown. */
  let { draft, latest }: { draft: Draft; latest: Conversation | undefined } = $props();
  const desk = getDesk();
  const { navigation } = desk;

  const continued = $derived(navigation.scope.kind === 'all' ? latest : undefined);
  const conversation = $derived(draft.conversation ?? continued?.id ?? null);
  const statuses = $derived(desk.group(draft.party)?.statuses ?? []);
  const priority = $derived(
    emergencies.ownEmergency && !desk.offNetwork ? 'emergency' : draft.priority,
  );
  const wanted = $derived(draft.wanted === undefined ? desk.settings.text_reports : draft.wanted);
  const octets = $derived(new TextEncoder().encode(draft.text.trim()).length);
  const denied = $derived(desk.denied(draft.party));
  const limits = $derived(desk.limits(draft.party));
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
    draft.attachment && {
      size: draft.attachment.size,
      priority,
      via: desk.offNetwork ? null : draft.attachment.via,
      available_for: draft.attachment.availableFor,
      group: draft.party.kind === 'group' ? draft.party.id : undefined,
    },
  );
  const route = new Query(async () => {
    const asked = question;
    return asked && { asked, ...(await ask({ command: 'file-route', ...asked })) };
  });
  $effect(() => {
    // The limits change with the network's documents.
    void [question, limits];
    void route.refresh();
  });
  // Until the desk has answered, nothing is objected to. It checks the order itself in any case.
  const answer = $derived(route.value?.asked === question ? route.value : null);
  const plan = $derived(
    draft.attachment && planFile(draft.attachment, answer, limits, desk.offNetwork),
  );
  // A permission can be withdrawn while the draft is being written.
  const forbidden = $derived(
    (draft.attachment ? denied.file : undefined) ??
      (octets > 0 ? denied.text : undefined) ??
      priorityDenial(denied, draft.priority),
  );
  const fault = $derived(forbidden ?? tooLong ?? plan?.fault);
  const refusal = $derived(
    session.explains(draft.sending.problem)
      ? t('composer-not-sent')
      : describeProblem(draft.sending.problem),
  );
  const warning = $derived(fault ?? refusal);
  const ready = $derived(
    !fault && (draft.attachment ? draft.attachment.terms !== null : octets > 0),
  );

  async function send() {
    if (!ready || draft.sending.busy) return;
    const { scope } = navigation;
    const item = await draft.send(conversation, wanted, desk.alias, desk.offNetwork);
    // Copying a large file takes a while, and the dispatcher may have moved on.
    if (!item || navigation.scope !== scope) return;
    if (scope.kind === 'new') navigation.narrow({ kind: 'one', id: item.conversation });
    navigation.selected = item.key;
    navigation.composerWanted = true;
  }

  function handleKey(event: KeyboardEvent) {
    if (event.isComposing) return;
    if (event.key === 'Enter' && !event.shiftKey) void send();
    else if (event.key === 'Escape' && draft.replyTo) draft.replyTo = null;
    else return;
    event.preventDefault();
  }

  async function attachPasted(event: ClipboardEvent) {
    if (!event.clipboardData) return;
    if (event.clipboardData.files.length > 0) event.preventDefault();
    const { party } = draft;
    const files = await transport.pastedFiles(event.clipboardData);
    if (files.length > 0) desk.attach(party, files);
  }
</script>

<svelte:window onpaste={attachPasted} />

<div class="composer flex-column gap-1" role="group" aria-label={t('composer-composer')}>
  <Warning message={warning} />
  {#if denied.text !== warning}<Denial reason={denied.text} />{/if}
  <Hint message={keyNote ?? longNote} />
  <div class="box flex-column">
    {#if !desk.offNetwork}<PriorityNotice {draft} {priority} live={plan?.via === 'media'} />{/if}
    {#if draft.replyTo}
      <ReplyingTo item={draft.replyTo} oncancel={() => (draft.replyTo = null)} />
    {/if}
    {#if draft.attachment && plan}
      <AttachmentTray {draft} attachment={draft.attachment} {plan} />
    {/if}
    <MessageBox
      label={t('composer-message-party', { party: desk.directory.partyName(draft.party) })}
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
          onclick={() => desk.pickFile()}
        />
      {/if}
      <QuickTexts denial={denied.text} onpick={(text) => desk.compose(draft.party).append(text)} />
      {#if statuses.length > 0}
        <Menu
          label={t('composer-send-status')}
          icon={Activity}
          denial={denied.status}
          caption={t('composer-goes-to-group-at-once')}
          options={statuses.map(({ id, text }) => ({ value: id, label: text }))}
          onpick={(status) => draft.sendStatus(status, conversation, desk.alias)}
        />
      {/if}
      <PrioritySelect
        party={draft.party}
        bind:value={() => priority, (value) => (draft.priority = value)}
      />
      {#if !draft.attachment || octets > 0}
        <Select
          quiet
          label={t('composer-reports-for-this-text')}
          options={textReportOptions()}
          bind:value={() => wanted, (value) => (draft.wanted = value)}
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
    <SendAs />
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
