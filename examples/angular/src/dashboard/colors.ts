import { SERVICES } from '../../shared/protocol';

const PALETTE = ['#4f55d9', '#0d9db8', '#e8890c', '#d6409f', '#22a06b', '#8e4ec6', '#a1733f', '#2f7de1'];

/** A service keeps its colour as its rank changes. */
export const colorOf = (service: string): string => PALETTE[SERVICES.indexOf(service) % PALETTE.length];
