<!-- @component One line under the composer on where a message will go, or why it will not. -->
<script lang="ts">
  import type { Conversation } from '../../bridge/protocol';
  import { isOutside } from '../../format/affiliation';
  import { plainLine } from '../../format/text';
  import { nearbyAmong } from '../../off-network/nearby';
  import { getDesk } from '../../state/desk.svelte';
  import type { Draft } from '../../state/draft.svelte';
  import { session } from '../../state/session.svelte';

  let { draft, continued }: { draft: Draft; continued: Conversation | undefined } = $props();
  const desk = getDesk();

  const warning = $derived.by(() => {
    if (session.outage) return 'Nothing can be sent until this page reaches the console again.';
    if (!desk.linked) return 'There is no link. What you send will wait in the outbox.';
    const group = desk.group(draft.party);
    if (desk.offNetwork && nearbyAmong(desk, draft.party) === 0) {
      return `${draft.party.kind === 'group' ? 'No member is' : 'This unit is not'} heard nearby, so this may reach nobody.`;
    }
    if (group && !desk.offNetwork && isOutside(group)) {
      return 'You have not joined this group, so the server may refuse this.';
    }
    if (draft.attachment?.only && draft.text.trim() !== '') {
      return 'Only the file goes to the chosen members. The text goes to the whole group.';
    }
    return null;
  });
</script>

<p class={['truncate', { warning }]}>
  {#if warning}
    {warning}
  {:else if desk.denied(draft.party).text && !draft.attachment}
    No text can be sent here.
  {:else if desk.textSessions.with(draft.party) && !draft.attachment}
    Goes inside the live session.
  {:else if desk.offNetwork}
    Goes off-network, and reaches only those nearby.
  {:else if continued && !draft.replyTo}
    Continues “<bdi>{plainLine(continued.title)}</bdi>”
  {:else}
    Enter sends. Shift+Enter starts a new line.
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
