<!-- @component Asks for a network's address, then shows each step of getting connected to it. -->
<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import type { Session } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Card from '../../controls/Card.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { assistant } from '../../state/assistant.svelte';
  import { t } from '../../words/catalogue.svelte';
  import CheckupReport from './CheckupReport.svelte';
  import NewConnection from './NewConnection.svelte';

  interface Props {
    current: Session;
    /** The user has finished with a checkup. */
    ondone: () => void;
    /** The user has backed out of the form. */
    onback: () => void;
    /** The user wants to see what a failed checkup sent and received. */
    ontrace: () => void;
  }

  let { current, ondone, onback, ontrace }: Props = $props();
  const closing = new Action();

  const close = (then: () => void) =>
    closing.run(async () => {
      await assistant.dismiss();
      then();
    });
</script>

{#if current.checkup}
  <Card><CheckupReport checkup={current.checkup} {ontrace} onclose={() => close(ondone)} /></Card>
{:else if !closing.busy}
  <div>
    <Button variant="quiet" icon={ArrowLeft} onclick={() => close(onback)}
      >{t('common-back')}</Button
    >
  </div>
  <Card><NewConnection profiles={current.profiles} onconnected={() => close(ondone)} /></Card>
{/if}
<Warning problem={closing.problem} />
