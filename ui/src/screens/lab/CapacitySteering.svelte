<!-- @component Makes the server short of capacity for one user, who may be this desk's. -->
<script lang="ts">
  import type { Action, Congestion } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Select from '../../controls/Select.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { congestionOptions } from './faults/kinds';
  import Steering from './Steering.svelte';

  interface Props {
    whom: 'unit' | 'desk';
    carryOut: (order: Action) => Promise<void>;
  }

  let { whom, carryOut }: Props = $props();
  let answer = $state<Congestion>('reject');
</script>

<Steering
  name={t('lab-congestion-for', { whom })}
  text={t('lab-how-server-answers-what-it-sends')}
  {carryOut}
>
  {#snippet children(steer)}
    <Select
      label={t('lab-answer-to', { whom })}
      options={congestionOptions()}
      bind:value={answer}
    />
    <div>
      <Button onclick={() => steer({ action: 'congest', answer }, t('lab-congested'))}
        >{t('common-congest')}</Button
      >
      <Button onclick={() => steer({ action: 'congest', answer: null }, t('lab-cleared'))}
        >{t('lab-clear')}</Button
      >
    </div>
  {/snippet}
</Steering>

<Steering
  name={t('lab-release-for', { whom })}
  text={t('lab-server-ends-its-running-file-transmissions')}
  {carryOut}
>
  {#snippet children(steer)}
    <Button onclick={() => steer({ action: 'release', warn: true }, t('lab-warned'))}
      >{t('lab-warn-first')}</Button
    >
    <Button onclick={() => steer({ action: 'release', warn: false }, t('lab-released'))}
      >{t('lab-release-now')}</Button
    >
  {/snippet}
</Steering>

<style>
  div {
    display: flex;
    gap: var(--space-2);
  }
</style>
