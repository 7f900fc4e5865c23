import { Link } from 'wouter';
import { firstLine, MAIN } from '../../../browser.ts';
import { useAnswer } from '../../app/api.ts';
import { useIsAdministrator } from '../../app/session.tsx';
import { to } from '../../app/urls.ts';
import { RefHeader, useRefActions } from '../../parts/versions/ref-header.tsx';
import { Confirm } from '../../parts/widgets/form.tsx';
import { List } from '../../parts/widgets/lists.tsx';
import { Empty, Loaded } from '../../parts/widgets/states.tsx';
import { Time } from '../../parts/widgets/time.tsx';

export function Tags({ master }: { master: string }) {
  const [refs, isAdministrator] = [useRefActions(master, 'tag'), useIsAdministrator()];
  return (
    <>
      <RefHeader refs={refs}>
        <h2 className="grow">Tags</h2>
      </RefHeader>
      <Loaded answer={useAnswer('listTags', { master })}>
        {({ tags }) =>
          tags.length === 0 ? (
            <Empty title="There is no tag yet">A tag names a version for good, as for a release.</Empty>
          ) : (
            <div className="box">
              <List className="list" label="Tags" of={tags} first={20}>
                {({ name, previous, version: { version, message, branch, author, time } }) => (
                  <li key={name} className="row unbroken">
                    <div className="grow">
                      <b>{name}</b>
                      <span className="byline muted">
                        <span>
                          <Link href={to.version(master, version)}>
                            Version {version}: {firstLine(message)}
                          </Link>{' '}
                          · {author}, <Time of={time} />
                          {branch !== MAIN && ` · on ${branch}`}
                        </span>
                      </span>
                    </div>
                    {version > 1 && (
                      <Link className="button" href={to.notes(master, previous ?? 1, name)}>
                        Notes since {previous ?? 'the import'}
                      </Link>
                    )}
                    {isAdministrator && (
                      <Confirm
                        question={`Remove the tag ${name}? Its version stays.`}
                        onConfirm={() => refs.remove(name, { head: version })}
                      >
                        Remove
                      </Confirm>
                    )}
                  </li>
                )}
              </List>
            </div>
          )
        }
      </Loaded>
    </>
  );
}
