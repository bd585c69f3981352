<!-- @component Makes the server short of capacity for one user, who may be this desk's. -->
<script lang="ts">
  import type { Action, Congestion } from '../../bridge/protocol';
  import Select from '../../controls/Select.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { congestionOptions } from './faults/kinds';
  import OrderButton from './OrderButton.svelte';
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
  <Select label={t('lab-answer-to', { whom })} options={congestionOptions()} bind:value={answer} />
  <div class="flex-row">
    <OrderButton order={{ action: 'congest', answer }} done={t('lab-congested')}>
      {t('common-congest')}
    </OrderButton>
    <OrderButton order={{ action: 'congest', answer: null }} done={t('lab-cleared')}>
      {t('lab-clear')}
    </OrderButton>
  </div>
</Steering>

<Steering
  name={t('lab-release-for', { whom })}
  text={t('lab-server-ends-its-running-file-transmissions')}
  {carryOut}
>
  <OrderButton order={{ action: 'release', warn: true }} done={t('lab-warned')}>
    {t('lab-warn-first')}
  </OrderButton>
  <OrderButton order={{ action: 'release', warn: false }} done={t('lab-released')}>
    {t('lab-release-now')}
  </OrderButton>
</Steering>
