<!-- @component One line under the composer on where a message will go, or why it will not. -->
<script lang="ts">
  import type { Conversation } from '../../../bridge/protocol';
  import { isOutside } from '../../../format/affiliation';
  import { excerptLine } from '../../../format/protection';
  import { nearbyAmong } from '../../../features/off-network/nearby';
  import { getDesk } from '../../../state/desk.svelte';
  import type { Draft } from '../../../state/sending/draft.svelte';
  import { session } from '../../../state/session.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import Sentence from '../../../words/Sentence.svelte';

  /** `continued` is null where a new conversation starts beside others. */
  let { draft, continued }: { draft: Draft; continued: Conversation | null | undefined } = $props();
  const desk = getDesk();

  const warning = $derived.by(() => {
    // First, as nothing else on the screen says it.
    if (draft.only && draft.text.trim() !== '') {
      return t('composer-only-file-goes-to-chosen-members');
    }
    if (session.outage) return t('composer-nothing-can-be-sent-until');
    if (!desk.linked) return t('composer-there-is-no-link');
    const group = desk.group(draft.party);
    const audience = desk.audienceOf(draft);
    if (desk.offNetwork && audience.every((party) => nearbyAmong(desk, party) === 0)) {
      return draft.party.kind !== 'user'
        ? t('composer-no-member-is-heard-nearby')
        : t('composer-this-unit-is-not-heard-nearby');
    }
    if (group && !desk.offNetwork && isOutside(group)) {
      return t('composer-you-have-not-joined-this-group');
    }
    if (draft.choices.role && !desk.aliasOf(draft) && !desk.offNetwork) {
      return t('composer-role-is-not-active', {
        role: desk.directory.aliasName(draft.choices.role),
      });
    }
    return null;
  });
</script>

<p class={['truncate', { warning }]}>
  {#if warning}
    {warning}
  {:else if desk.denied(draft.party).text && draft.attachments.length === 0}
    {t('composer-no-text-can-be-sent-here')}
  {:else if desk.textSessions.with(draft.party) && draft.attachments.length === 0}
    {t('composer-goes-inside-live-session')}
  {:else if desk.offNetwork}
    {t('composer-goes-off-network')}
  {:else if continued === null}
    {t('composer-starts-new-conversation')}
  {:else if continued}
    <Sentence key="composer-continues-title" names={{ title: excerptLine(continued.title) }} />
  {:else}
    {t('composer-enter-sends')}
  {/if}
</p>

<style>
  p {
    padding: 0 var(--space-3);
    color: var(--ink-muted);
    font-size: var(--text-sm);
  }

  .warning {
    color: var(--warn-ink);
    font-weight: var(--weight-medium);
  }
</style>
