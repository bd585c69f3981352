<!-- @component For a profile that knows its network, but not yet who is at the desk. -->
<script lang="ts">
  import LogIn from '@lucide/svelte/icons/log-in';
  import Button from '../../controls/Button.svelte';
  import { claimFocus } from '../../controls/claim-focus';
  import Warning from '../../controls/Warning.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { assistant } from '../../state/assistant.svelte';
  import { t } from '../../words/catalogue.svelte';
  import { describeProblem } from '../../words/problems';
  import Choice from './Choice.svelte';

  let { network }: { network: string } = $props();
  const signingIn = new Action();
</script>

<Choice
  icon={LogIn}
  title={t('first-start-sign-in-to-network', { network })}
  text={t('first-start-you-sign-in-with-your-browser')}
>
  <Warning message={describeProblem(signingIn.problem)} />
  <Button
    variant="primary"
    busy={signingIn.busy}
    onclick={() => signingIn.run(() => assistant.check('sign-in'))}
    {@attach claimFocus}
  >
    {t('common-sign-in')}
  </Button>
</Choice>
