<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import CircleDashed from '@lucide/svelte/icons/circle-dashed';
  import ClockIcon from '@lucide/svelte/icons/clock';
  import type { AliasView } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import { keepingPlace } from '../controls/keep-place';
  import Warning from '../controls/Warning.svelte';
  import { describeHolders } from '../format/presence';
  import type { Look } from '../format/status';
  import StatusLabel from '../features/items/StatusLabel.svelte';
  import { getDesk } from '../state/desk.svelte';
  import { Action } from '../state/queries/action.svelte';
  import { session } from '../state/session.svelte';
  import { units } from '../state/units.svelte';
  import { t } from '../words/catalogue.svelte';

  let { alias }: { alias: AliasView } = $props();

  const desk = getDesk();
  const changing = new Action();
  const isOn = $derived(alias.wanted || alias.active);
  const look = $derived.by((): Look => {
    if (alias.active) return { word: t('shell-active'), icon: CircleCheck, tone: 'good' };
    if (alias.wanted)
      return { word: t('shell-not-confirmed-by-server'), icon: ClockIcon, tone: 'warn' };
    return { word: t('shell-not-active'), icon: CircleDashed, tone: 'neutral' };
  });

  const holders = $derived(units.holdersOf(alias.id)?.filter((id) => id !== desk.view.user) ?? []);
  const isHeld = $derived(changing.problem?.code === 'role-held');

  function change(active: boolean, take_over = false) {
    if (changing.busy) return;
    void changing.run(() =>
      session.change({ command: 'set-alias', alias: alias.id, active, take_over }),
    );
  }
</script>

<div class="alias flex-column gap-2" role="group" aria-label={alias.name}>
  <div class="flex-row">
    <div class="fill">
      <p class="truncate" title={session.forTesters(alias.id)}><bdi>{alias.name}</bdi></p>
      <StatusLabel {look} />
      {#if holders.length > 0}<p class="caption">{describeHolders(holders, desk.directory)}</p>{/if}
    </div>
    <Button small onclick={() => change(!isOn)}
      >{isOn ? t('shell-deactivate') : t('shell-activate')}</Button
    >
  </div>
  <Warning problem={changing.problem} />
  {#if isHeld}
    <div class="button-row">
      <Button small onclick={keepingPlace(() => (changing.problem = null))}
        >{t('common-go-back')}</Button
      >
      <Button small variant="primary" onclick={keepingPlace(() => change(true, true))}
        >{t('units-take-over')}</Button
      >
    </div>
  {/if}
</div>

<style>
  .alias {
    padding: var(--space-2) var(--space-4);
    border-top: 1px solid var(--line);
  }
</style>
