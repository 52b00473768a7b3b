export { validateWebhooks as validate, webhookCells as cells } from './webhooks.js';
