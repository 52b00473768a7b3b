import { allow, READ, RECORD_EVENTS, type RoleTable } from './notation.js';

/** The controllers of volumes and their claims. */
export const STORAGE_CONTROLLERS: RoleTable = {
  'attachdetach-controller': [
    allow('list watch', 'core', 'persistentvolumeclaims persistentvolumes'),
    allow(READ, 'core', 'nodes'),
    allow('patch update', 'core', 'nodes/status'),
    allow('list watch', 'core', 'pods'),
    RECORD_EVENTS,
    allow('create delete get list watch', 'storage.k8s.io', 'volumeattachments'),
    allow(READ, 'storage.k8s.io', 'csidrivers'),
    allow(READ, 'storage.k8s.io', 'csinodes'),
  ],
  'ephemeral-volume-controller': [
    allow(READ, 'core', 'pods'),
    allow('update', 'core', 'pods/finalizers'),
    allow('create get list watch', 'core', 'persistentvolumeclaims'),
    RECORD_EVENTS,
  ],
  'expand-controller': [
    allow('get list patch update watch', 'core', 'persistentvolumes'),
    allow('patch update', 'core', 'persistentvolumeclaims/status'),
    allow(READ, 'core', 'persistentvolumeclaims'),
    RECORD_EVENTS,
  ],
  'persistent-volume-binder': [
    allow('create delete get list update watch', 'core', 'persistentvolumes'),
    allow('update', 'core', 'persistentvolumes/status'),
    allow('get list update watch', 'core', 'persistentvolumeclaims'),
    allow('update', 'core', 'persistentvolumeclaims/status'),
    allow('create delete get list watch', 'core', 'pods'),
    allow(READ, 'storage.k8s.io', 'storageclasses'),
    allow('list watch', 'core', 'nodes'),
    RECORD_EVENTS,
    allow('watch', 'core', 'events'),
  ],
  'pv-protection-controller': [allow('get list update watch', 'core', 'persistentvolumes'), RECORD_EVENTS],
  'pvc-protection-controller': [
    allow('get list update watch', 'core', 'persistentvolumeclaims'),
    allow('update', 'core', 'persistentvolumeclaims/status'),
    allow(READ, 'core', 'pods'),
    RECORD_EVENTS,
  ],
  'selinux-warning-controller': [
    RECORD_EVENTS,
    allow(READ, 'core', 'persistentvolumes'),
    allow(READ, 'core', 'persistentvolumeclaims'),
    allow(READ, 'core', 'pods'),
    allow(READ, 'storage.k8s.io', 'csidrivers'),
  ],
  'volumeattributesclass-protection-controller': [
    allow(READ, 'core', 'persistentvolumeclaims'),
    allow(READ, 'core', 'persistentvolumes'),
    allow('get list update watch', 'storage.k8s.io', 'volumeattributesclasses'),
    RECORD_EVENTS,
  ],
};
