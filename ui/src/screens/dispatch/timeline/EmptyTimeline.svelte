<script lang="ts">
  import CheckCheck from '@lucide/svelte/icons/check-check';
  import MessagesSquare from '@lucide/svelte/icons/messages-square';
  import type { IncidentStep } from '../../../bridge/protocol';
  import EmptyState from '../../../controls/EmptyState.svelte';
  import { getDesk } from '../../../state/desk.svelte';
  import type { Place } from '../../../state/party';
  import { t } from '../../../words/catalogue.svelte';
  import LogLines from './LogLines.svelte';

  let { place, log }: { place: Place; log: IncidentStep[] } = $props();
  const desk = getDesk();

  const invitation = $derived.by(() => {
    if (place.kind === 'several') return t('audiences-invitation');
    if (place.kind === 'inbox' || place.kind === 'incident') return '';
    const { text, file } = desk.denied(place);
    if (text && file) return t('dispatch-what-you-receive-appears-here');
    if (text) return t('dispatch-drop-file-here-to-send');
    return file ? t('dispatch-write-below') : t('dispatch-write-below-or');
  });
</script>

{#if place.kind === 'inbox'}
  <EmptyState
    icon={CheckCheck}
    title={t('dispatch-all-read')}
    text={t('dispatch-nothing-is-waiting-to-be-read')}
  />
{:else if place.kind === 'incident'}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex -->
  <div class="fill" role="log" tabindex="0" aria-label={t('common-messages')}>
    <LogLines {log} />
  </div>
{:else}
  <EmptyState icon={MessagesSquare} title={t('dispatch-no-messages-yet')} text={invitation} />
{/if}

<style>
  div {
    padding-top: var(--space-2);
    overflow: auto;
    outline-offset: -2px;
  }
</style>
