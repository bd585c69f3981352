<!-- @component The way to the network's sign-in page, which only the desktop window opens by itself. -->
<script lang="ts">
  import ExternalLink from '@lucide/svelte/icons/external-link';
  import { transport } from '../../bridge';
  import Button from '../../controls/Button.svelte';
  import CopyButton from '../../controls/CopyButton.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { t } from '../../words/catalogue.svelte';

  let { url }: { url: string } = $props();
  const { openSignIn } = transport;
  const opening = new Action();
  let address = $state<HTMLElement>();
</script>

{#if openSignIn}<p>{t('assistant-page-is-open')}</p>{/if}
<div class="flex-row">
  {#if openSignIn}
    <Button icon={ExternalLink} onclick={() => opening.run(openSignIn)}
      >{t('assistant-open-page-again')}</Button
    >
  {:else}
    <a class="flex-row" href={url} target="_blank" rel="noopener noreferrer"
      ><ExternalLink />{t('assistant-open-sign-in-page')}</a
    >
  {/if}
  <code class="truncate selectable fill muted" bind:this={address}>{url}</code>
  <CopyButton label={t('assistant-copy-sign-in-address')} source={address} />
</div>
<Warning problem={opening.problem} />

<style>
  div {
    position: relative;
  }

  a {
    flex: none;
    height: var(--control);
    padding: 0 var(--space-3);
    border-radius: var(--radius);
    background: var(--accent);
    color: var(--on-accent);
    font-weight: var(--weight-medium);
    text-decoration: none;
  }

  a:hover {
    background: var(--accent-hover);
  }
</style>
