<!-- @component Keeps a checkup in sight from the other screens, without taking the focus. -->
<script lang="ts">
  import type { Checkup } from '../../bridge/protocol';
  import { checkupLook } from '../../format/checkup';
  import Notice from '../../shell/Notice.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { assistant } from '../../state/assistant.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';
  import Sentence from '../../words/Sentence.svelte';

  let { checkup }: { checkup: Checkup } = $props();
  const { navigation } = getDesk();
  const dismissing = new Action();
  const { icon, word } = $derived(checkupLook(checkup));
</script>

<Notice
  {icon}
  news={checkup.running}
  showLabel={t('assistant-show-steps')}
  onshow={() => (navigation.screen = 'assistant')}
  dismissLabel={checkup.running ? t('assistant-stop-check') : t('assistant-dismiss-check')}
  ondismiss={() => dismissing.run(() => assistant.dismiss())}
>
  <Sentence
    key="assistant-network-state"
    args={{ state: word }}
    names={{ network: checkup.network }}
  />
  {describeProblem(dismissing.problem)}
</Notice>
