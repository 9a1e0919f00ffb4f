import { render } from 'preact';
import { App } from './app';
import { navigate } from './place';
import './styles/base.css';
import './styles/layout.css';
import './styles/calls.css';
import './styles/charts.css';
import './styles/farm.css';

// The gateway has turned it into a cookie, and a link that is passed on must not carry it.
navigate({ token: undefined });
render(<App />, document.body);
