// Not the variable font, with which WebKitGTK leaks memory each time that a screen is drawn.
import '@fontsource/inter/400.css';
import '@fontsource/inter/500.css';
import '@fontsource/inter/600.css';
import './styles/tokens.css';
import './styles/base.css';
import './styles/forms.css';
import './styles/layout.css';
import { mount } from 'svelte';
import App from './App.svelte';
import { leaveKeysToInputMethod } from './controls/input-method';

leaveKeysToInputMethod();
mount(App, { target: document.body });
