<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import CircleDashed from '@lucide/svelte/icons/circle-dashed';
  import ClockIcon from '@lucide/svelte/icons/clock';
  import type { AliasView } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import Warning from '../controls/Warning.svelte';
  import type { Look } from '../format/status';
  import StatusLabel from '../features/items/StatusLabel.svelte';
  import { Action } from '../state/queries/action.svelte';
  import { session } from '../state/session.svelte';
  import { t } from '../words/catalogue.svelte';

  let { alias }: { alias: AliasView } = $props();

  const changing = new Action();
  const isOn = $derived(alias.wanted || alias.active);
  const look = $derived.by((): Look => {
    if (alias.active) return { word: t('shell-active'), icon: CircleCheck, tone: 'good' };
    if (alias.wanted)
      return { word: t('shell-not-confirmed-by-server'), icon: ClockIcon, tone: 'warn' };
    return { word: t('shell-not-active'), icon: CircleDashed, tone: 'neutral' };
  });

  function toggle() {
    if (changing.busy) return;
    void changing.run(() =>
      session.change({ command: 'set-alias', alias: alias.id, active: !isOn }),
    );
  }
</script>

<div class="alias flex-column gap-2" role="group" aria-label={alias.name}>
  <div class="flex-row">
    <div class="fill">
      <p class="truncate" title={session.forTesters(alias.id)}><bdi>{alias.name}</bdi></p>
      <StatusLabel {look} />
    </div>
    <Button small onclick={toggle}>{isOn ? t('shell-deactivate') : t('shell-activate')}</Button>
  </div>
  <Warning problem={changing.problem} />
</div>

<style>
  .alias {
    padding: var(--space-2) var(--space-4);
    border-top: 1px solid var(--line);
  }
</style>
