<!-- @component What sending at a raised priority will do. -->
<script lang="ts">
  import { tell } from '../../../bridge';
  import type { Priority } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import ConfirmDialog from '../../../controls/ConfirmDialog.svelte';
  import Denial from '../../../controls/Denial.svelte';
  import { describeGroupEffect } from '../../emergencies/group-effect';
  import PriorityBar from '../../emergencies/PriorityBar.svelte';
  import { isUnsent, priorityLooks, stands } from '../../../format/alarm';
  import { getDesk } from '../../../state/desk.svelte';
  import type { Draft } from '../../../state/sending/draft.svelte';
  import { emergencies } from '../../../state/emergencies.svelte';
  import { cancelDenial } from '../../../state/rights';
  import { t } from '../../../words/catalogue.svelte';

  interface Props {
    draft: Draft;
    priority: Priority;
    /** The attached file goes as a live transfer, whose priority sets a group's state on any network. */
    live: boolean;
  }

  let { draft, priority, live }: Props = $props();

  const desk = getDesk();
  let ending = $state(false);

  const own = $derived(emergencies.ownEmergency);
  const alerts = $derived(emergencies.alarms.filter((it) => it.kind === 'alert' && it.own));
  // Ending it cancels the user's alerts.
  const denial = $derived(
    alerts
      .filter(stands)
      .map((alert) => cancelDenial(desk.ownDenied, alert))
      .find(Boolean),
  );
  const word = $derived(priorityLooks()[priority].word);
  const groups = $derived(desk.audienceOf(draft).filter(({ kind }) => kind === 'group'));
  const groupEffect = $derived.by(() => {
    if (groups.length === 0) return '';
    if (!desk.view.extensions && !live) {
      return t('composer-sent-this-way');
    }
    return groups.map((group) => describeGroupEffect(group, priority, desk.directory)).join(' ');
  });
  const raisesAlert = $derived(
    priority === 'emergency' && groups.length > 0 && desk.settings.alert_with_emergency,
  );
</script>

{#if priority !== 'normal'}
  <PriorityBar
    label={t('composer-priority-notice')}
    {priority}
    --bar-inset="var(--space-3)"
    --bar-radius="calc(var(--radius-lg) - 1px)"
  >
    {#if own}
      <strong>{t('composer-you-are-in-emergency')}</strong>
      {#if alerts.some(isUnsent)}<strong>{t('composer-your-alert-has-not-been-sent')}</strong>{/if}
      {t('composer-everything-that-you-send-is-emergency')}
    {:else}
      <strong>{word}.</strong>
    {/if}
    {groupEffect}
    {#if raisesAlert}{t('composer-your-alert-goes-with-it')}{/if}
    {#if !own && priority === 'emergency'}
      {t('common-all-that-you-send-afterwards')}
    {/if}
    {#if own}<Denial reason={denial} />{/if}
    {#snippet actions()}
      {#if own}<Button small disabled={denial !== undefined} onclick={() => (ending = true)}
          >{t('composer-end-my-emergency')}</Button
        >{/if}
    {/snippet}
  </PriorityBar>
{/if}
{#if ending}
  <ConfirmDialog
    title={t('composer-end-your-emergency')}
    verb={t('composer-end-my-emergency')}
    about={own}
    onconfirm={() => tell({ command: 'end-own-emergency' })}
    onclose={() => (ending = false)}
  >
    <p>
      {t('composer-your-alerts-are-cancelled')}
    </p>
  </ConfirmDialog>
{/if}
