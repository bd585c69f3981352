<!-- @component The control that mends a problem, if it has one. -->
<script lang="ts">
  import LogIn from '@lucide/svelte/icons/log-in';
  import type { Problem } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { t } from '../../words/catalogue.svelte';
  import PasswordForm from './PasswordForm.svelte';
  import { remedyFor } from './remedies';

  interface Props {
    problem: Problem | null;
    small?: boolean;
    onsignin: () => Promise<void>;
    /** Follows the saving of a password. */
    onpassword?: () => Promise<void>;
  }

  let { problem, small = false, onsignin, onpassword }: Props = $props();
  const signingIn = new Action();
  const remedy = $derived(remedyFor(problem));
</script>

{#if remedy === 'sign-in'}
  <Warning problem={signingIn.problem} />
  <div>
    <Button
      {small}
      variant="primary"
      icon={LogIn}
      busy={signingIn.busy}
      onclick={() => signingIn.run(onsignin)}
    >
      {t('common-sign-in')}
    </Button>
  </div>
{:else if remedy === 'password'}
  <PasswordForm {small} onsaved={onpassword} />
{/if}

<style>
  div {
    display: flex;
    flex: none;
  }
</style>
