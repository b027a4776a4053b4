<!-- A seated person's right arm, with the origin at the shoulder. Gravity is off: the machine
     carries its own weight, and weight.py applies what the person does not carry of theirs. The arm pulls its palm and its elbow towards where it
     means them to be, and is less particular about the elbow. -->
<mujoco model="person">
  <compiler angle="radian"/>
  <option timestep="$step" gravity="0 0 0" integrator="implicitfast">
    <flag contact="disable"/>
  </option>
  <default>
    <default class="person">
      <joint damping="0.03" armature="0.002"/>
    </default>
    <default class="girdle">
      <!-- It settles under a lasting load, but the trunk bears the arm's own quick reactions. -->
      <joint type="slide" stiffness="400" damping="4000"/>
    </default>
    <default class="palm">
      <position kp="$palm_stiffness" kv="$palm_damping" forcerange="-$force $force"/>
    </default>
    <default class="elbow">
      <position kp="$elbow_stiffness" kv="$elbow_damping"/>
    </default>
  </default>
  <worldbody>
    <body name="girdle" childclass="person">
      $girdle
      <geom type="sphere" size="0.05" mass="$upper_arm_mass"/>
      <site name="shoulder"/>
      <body name="upper_arm">
        <joint name="shoulder" type="ball"/>
        <geom type="capsule" fromto="0 0 0 0 0 -$upper_arm" size="0.045" mass="$upper_arm_mass"/>
        <site name="olecranon" pos="0 -$behind -$upper_arm"/>
        <site name="upper_arm_cuff" pos="0 0 -$upper_arm_site"/>
        <body name="forearm" pos="0 0 -$upper_arm">
          <joint name="elbow" axis="1 0 0" limited="$braced" range="$elbow_low $elbow_high"/>
          <joint name="pronation" axis="0 0 1"/>
          <geom type="capsule" fromto="0 0 0 0 0 -$forearm" size="0.035" mass="$forearm_mass"/>
          <site name="forearm_cuff" pos="0 0 -$forearm_site"/>
          <body name="hand" pos="0 0 -$forearm">
            <joint name="wrist" axis="0 1 0"/>
            <joint name="deviation" axis="1 0 0"/>
            <geom type="sphere" pos="0 0 -$palm" size="0.045" mass="$hand_mass"/>
            <site name="palm" pos="0 0 -$palm"/>
            <site name="hand_cuff" pos="0 0 -$hand_site"/>
          </body>
        </body>
      </body>
    </body>
  </worldbody>
  <actuator>
    <position class="palm" site="palm" refsite="shoulder" gear="1 0 0 0 0 0"/>
    <position class="palm" site="palm" refsite="shoulder" gear="0 1 0 0 0 0"/>
    <position class="palm" site="palm" refsite="shoulder" gear="0 0 1 0 0 0"/>
    <position class="elbow" site="olecranon" refsite="shoulder" gear="1 0 0 0 0 0"/>
    <position class="elbow" site="olecranon" refsite="shoulder" gear="0 1 0 0 0 0"/>
    <position class="elbow" site="olecranon" refsite="shoulder" gear="0 0 1 0 0 0"/>
    <position joint="elbow" kp="3" kv="0.2"/>
    <position joint="pronation" kp="3" kv="0.15"/>
    <position joint="wrist" kp="8" kv="0.3"/>
    <position joint="deviation" kp="8" kv="0.3"/>
  </actuator>
  $machine
</mujoco>
