# Runs one shard of a suite on each host of an inventory, and merges their results into one report:
#
#     ansible-playbook -i INVENTORY shards.yml -e suite=$PWD/tests -e report=$PWD/report
#
# Each host needs burette, as does this machine. The playbook fails if a test does, or if a shard is missing.
- name: Run the shards
  hosts: all
  gather_facts: false
  vars:
    burette: burette
    report: '{{ playbook_dir }}/report'
    shard: "{{ (groups['all'] | sort).index(inventory_hostname) + 1 }}"
  tasks:
    - name: Forget the shards of an earlier run
      ansible.builtin.file: { path: '{{ report }}/shards', state: absent }
      delegate_to: localhost
      run_once: true

    - name: Make a work directory
      ansible.builtin.tempfile: { state: directory, prefix: burette-shard- }
      register: work

    - name: Run this host's shard
      block:
        - name: Copy the suite
          ansible.builtin.copy: { src: '{{ suite }}/', dest: '{{ work.path }}/tests/', mode: preserve }

        - name: Run the tests
          ansible.builtin.command:
            argv: ['{{ burette }}', run, tests, --shard, "{{ shard }}/{{ groups['all'] | length }}"]
            chdir: '{{ work.path }}'
          register: tests
          failed_when: false

        - name: Pack the results
          ansible.builtin.command:
            argv: [tar, -czf, results.tgz, --exclude=backup*, --exclude=cleanup.*, -C, results, .]
            chdir: '{{ work.path }}'

        - name: Fetch them
          ansible.builtin.fetch:
            src: '{{ work.path }}/results.tgz'
            dest: '{{ report }}/shards/{{ shard }}/'
            flat: true

        - name: Unpack them
          ansible.builtin.command:
            argv: [tar, -xzf, results.tgz, --no-same-owner, --no-same-permissions]
            chdir: '{{ report }}/shards/{{ shard }}'
          delegate_to: localhost
      always:
        - name: Remove the work directory
          ansible.builtin.file: { path: '{{ work.path }}', state: absent }

- name: Merge the results
  hosts: localhost
  gather_facts: false
  vars:
    burette: burette
    report: '{{ playbook_dir }}/report'
  tasks:
    - name: Write the reports
      ansible.builtin.command:
        argv:
          ['{{ burette }}', convert, '{{ report }}/shards', --to, '{{ item.key }}', -o, '{{ report }}/{{ item.value }}']
      loop: "{{ {'junit': 'junit.xml', 'html': 'report.html'} | dict2items }}"

    - name: Judge the run
      ansible.builtin.assert:
        that: hostvars[item].tests.rc == 0
        fail_msg: '{{ hostvars[item].tests.stdout }}'
        quiet: true
      loop: "{{ groups['all'] }}"
