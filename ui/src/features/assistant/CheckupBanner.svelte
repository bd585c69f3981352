<!-- @component Keeps a checkup in sight from the other screens, without taking the focus. -->
<script lang="ts">
  import type { Checkup } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import DismissButton from '../../controls/DismissButton.svelte';
  import { checkupLook } from '../../format/checkup';
  import Banner from '../../shell/Banner.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { assistant } from '../../state/assistant.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';
  import Sentence from '../../words/Sentence.svelte';

  let { checkup }: { checkup: Checkup } = $props();
  const { navigation } = getDesk();
  const dismissing = new Action();
  const { icon, tone, word } = $derived(checkupLook(checkup));
</script>

<Banner {icon} {tone}>
  <Sentence
    key="assistant-network-state"
    args={{ state: word }}
    names={{ network: checkup.network }}
  />
  {describeProblem(dismissing.problem)}
  {#snippet action()}
    <Button small onclick={() => (navigation.screen = 'assistant')}
      >{t('assistant-show-steps')}</Button
    >
    <DismissButton
      label={checkup.running ? t('assistant-stop-check') : t('assistant-dismiss-check')}
      onclick={() => dismissing.run(() => assistant.dismiss())}
    />
  {/snippet}
</Banner>
