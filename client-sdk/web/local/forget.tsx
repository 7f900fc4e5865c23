import { useLocation } from 'wouter';
import { to } from '../app/urls.ts';
import { useLocalAction } from './api.ts';

export function ForgetButton({ folder }: { folder: string }) {
  const [forget, [, navigate]] = [useLocalAction('forgetFolder'), useLocation()];
  return (
    <button
      type="button"
      title="No file is touched"
      onClick={() => {
        forget.mutate({ folder });
        navigate(to.folders());
      }}
    >
      Take off my list
    </button>
  );
}
