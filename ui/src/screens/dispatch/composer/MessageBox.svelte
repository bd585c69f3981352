<script lang="ts">
  import type { HTMLTextareaAttributes } from 'svelte/elements';
  import { getDesk } from '../../../state/desk.svelte';
  import { t } from '../../../words/catalogue.svelte';

  interface Props extends HTMLTextareaAttributes {
    label: string;
    value: string;
  }

  let { label, value = $bindable(), readonly, ...rest }: Props = $props();
  const { navigation } = getDesk();

  function focusWhenWanted(box: HTMLElement) {
    if (!navigation.composerWanted) return;
    box.focus();
    navigation.composerWanted = false;
  }
</script>

<!-- An unseen copy of the text gives the box its height. -->
<div data-text="{value} ">
  <textarea
    rows="1"
    dir="auto"
    aria-label={label}
    placeholder={readonly ? t('composer-texts-are-not-allowed') : `${label}…`}
    {readonly}
    bind:value
    {...rest}
    {@attach focusWhenWanted}
  ></textarea>
</div>

<style>
  div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
  }

  textarea,
  div::after {
    grid-area: 1 / 1;
    max-height: 22vh;
    padding: var(--space-2) var(--space-3);
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }

  textarea {
    border: 0;
    outline: none;
    background: none;
    resize: none;
  }

  div::after {
    box-sizing: border-box;
    overflow: hidden;
    visibility: hidden;
    content: attr(data-text);
  }
</style>
