<!-- @component A party's live session while it is open, and afterwards how it ended. -->
<script lang="ts">
  import CircleStop from '@lucide/svelte/icons/circle-stop';
  import Radio from '@lucide/svelte/icons/radio';
  import type { Party } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import DismissButton from '../../../controls/DismissButton.svelte';
  import Tag from '../../../controls/Tag.svelte';
  import Time from '../../../controls/Time.svelte';
  import PriorityControl from '../../emergencies/PriorityControl.svelte';
  import { priorityLooks } from '../../../format/alarm';
  import { plainLine } from '../../../format/text';
  import { Action } from '../../../state/queries/action.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import { session } from '../../../state/session.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import { describeProblem } from '../../../words/problems';
  import Sentence from '../../../words/Sentence.svelte';

  let { party }: { party: Party } = $props();
  const desk = getDesk();
  const { textSessions, navigation } = desk;
  const closing = new Action();

  const open = $derived(textSessions.with(party));
  const ending = $derived(textSessions.endingWith(party));

  async function end() {
    await closing.run(() => session.change({ command: 'end-session', party }));
    navigation.composerWanted = true;
  }

  function dismiss() {
    textSessions.dismissEnding(party);
    navigation.composerWanted = true;
  }
</script>

{#if open || ending}
  <div
    class="bar cluster"
    role="group"
    aria-label={t('common-live-session')}
    data-tone={open ? 'active' : 'neutral'}
  >
    {#if open}<Radio />{:else}<CircleStop />{/if}
    <div class="words cluster" role="status">
      {#if open}
        <p>
          <Sentence
            key="dispatch-opened-by-actor-at-time"
            names={{ actor: desk.directory.actor(open.opened_by) }}
            >{#snippet emphasis()}<strong>{t('common-live-session')}</strong
              >{/snippet}{#snippet time()}<Time at={open.since} />{/snippet}</Sentence
          >
        </p>
        {#if closing.problem}<p class="problem">{describeProblem(closing.problem)}</p>{/if}
      {:else if ending}
        <p>
          <Sentence
            key="dispatch-by-actor-at-time"
            names={{ actor: desk.directory.actor(ending.by) }}
            >{#snippet emphasis()}<strong>{t('dispatch-live-session-ended')}</strong
              >{/snippet}{#snippet time()}<Time at={ending.at} />{/snippet}</Sentence
          >
          {#if ending.reason}<Sentence
              key="common-reason"
              names={{ reason: plainLine(ending.reason) }}
            />{/if}
        </p>
      {/if}
    </div>
    <div class="actions cluster gap-1 focus-anchor" tabindex="-1">
      {#if open}
        {@const { word, icon, tone } = priorityLooks()[open.priority]}
        {#if open.priority !== 'normal'}<Tag {tone} {icon}>{word}</Tag>{/if}
        <PriorityControl
          subject="session"
          {party}
          priority={open.priority}
          onchange={(priority) =>
            session.change({ command: 'set-session-priority', party, priority })}
        />
        <Button small busy={closing.busy} onclick={end}>{t('dispatch-end-session')}</Button>
      {:else}
        <DismissButton onclick={dismiss} />
      {/if}
    </div>
  </div>
{/if}

<style>
  .bar,
  .words {
    row-gap: var(--space-1);
  }

  .bar {
    flex: none;
    min-height: var(--row-height);
    padding: var(--space-1) var(--space-2) var(--space-1) var(--space-4);
    border-bottom: 1px solid var(--line);
    background: var(--tone-soft);
  }

  .bar > :global(.lucide),
  .words {
    color: var(--tone-ink);
  }

  .words {
    flex: 1 1 16rem;
    font-size: var(--text-md);
    line-height: 1.3;
    overflow-wrap: anywhere;
  }

  .problem {
    width: 100%;
    color: var(--warn-ink);
  }

  .actions {
    margin-left: auto;
  }
</style>
