<script lang="ts">
  import SecondWindow from './screens/second-window/SecondWindow.svelte';
  import { side } from './screens/second-window/side';
  import Later from './shell/Later.svelte';
  import Starting from './shell/Starting.svelte';
  import Workspace from './shell/Workspace.svelte';
  import { session } from './state/session.svelte';
  import { theme } from './state/theme';
  import { language } from './words/catalogue.svelte';

  session.start();

  const current = $derived(session.current);

  $effect.pre(() => {
    document.documentElement.lang = language();
  });

  $effect.pre(() => {
    document.documentElement.dataset.theme = theme();
  });
</script>

{#if !current}
  <Starting />
{:else if side}
  <SecondWindow {current} {side} />
{:else if current.desk}
  {#key session.deskKey}
    <Workspace {current} view={current.desk} />
  {/key}
{:else}
  <Later
    >{#snippet children({ FirstStart, Review })}
      {#if current.history?.read_only}
        {@const { data_dir, restores } = current.history}
        {#key `${restores} ${data_dir}`}<Review {current} folder={data_dir} />{/key}
      {:else}
        <FirstStart {current} />
      {/if}
    {/snippet}</Later
  >
{/if}
